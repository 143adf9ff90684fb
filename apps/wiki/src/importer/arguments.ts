import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { toLanguageTag } from '../database/language.ts'
import { callersDirectory } from '../settings.ts'
import { quote } from './source.ts'

export const usage = `Usage: npm run import -- [OPTION]... FILE_OR_FOLDER...

Loads folders of Markdown, MediaWiki XML exports, CSV, TSV, JSON and JSON Lines
(plain, .gz or .bz2) into the wiki. A page with the same path is updated.

  --replace        Delete all other pages.
  --language LANG  Search the wiki in this language, such as de or German. It is
                   remembered, and can be given with no file.
  --encoding NAME  Read files that are not UTF-8 as this, such as windows-1251.`

interface Arguments {
  help: boolean
  replace: boolean
  language?: string | undefined
  encoding?: string | undefined
  names: string[]
}

const options = { language: { type: 'string' }, encoding: { type: 'string' } } as const

export function readArguments(): Arguments {
  const { values, positionals } = parseArgs({ options, allowPositionals: true, strict: false })
  const { help, h, replace, language, encoding, ...others } = values
  const [unknown] = Object.keys(others)
  if (help ?? h) return { help: true, replace: false, names: [] }
  if (unknown) refuse(`There is no option "${unknown}".`)
  if (typeof replace === 'string') refuse('--replace takes no value.')
  const taken = optionsThatNpmTook().find((name) => !values[name])
  if (taken) refuse(`Put "--" before --${taken}.`)
  if (positionals.length === 0 && !language) throw new Error(usage)
  return {
    help: false,
    replace: replace === true,
    language: checked('language', language, toLanguageTag),
    encoding: checked('encoding', encoding, toEncoding),
    names: positionals,
  }
}

function refuse(message: string): never {
  throw new Error(`${message}\n${usage}`)
}

function checked(
  name: string,
  value: string | boolean | undefined,
  read: (value: string) => string | undefined,
): string | undefined {
  if (value === undefined) return undefined
  if (typeof value !== 'string') refuse(`--${name} needs a value.`)
  return read(value) ?? refuse(`The ${name} ${quote(value)} is unknown.`)
}

function toEncoding(name: string): string | undefined {
  try {
    return new TextDecoder(name).encoding
  } catch {
    return undefined
  }
}

/** Without the "--", npm takes an option for one of its own. It reads --replace as an abbreviation. */
function optionsThatNpmTook(): string[] {
  const host = process.env.npm_config_replace_registry_host
  const tookReplace = !!host && (host === 'true' || existsSync(resolve(callersDirectory(), host)))
  const others = Object.keys(options).filter((name) => process.env[`npm_config_${name}`])
  return tookReplace ? ['replace', ...others] : others
}
