import { readFileSync, statSync } from 'node:fs'
import { parseEnv } from 'node:util'
import { CliError } from './failure.ts'

/** The first to give a variable wins, as in Next.js and Vite. */
const USUAL_FILES = ['.env.local', '.env']
const CONNECTION = /^(DATABASE_URL$|PG)/
const VARIABLE = /\$\{(\w+)\}/g

const isFile = (path: string): boolean =>
  statSync(path, { throwIfNoEntry: false })?.isFile() === true

export function namesDatabase(): boolean {
  const { DATABASE_URL, PGHOST, PGDATABASE } = process.env
  return [DATABASE_URL, PGHOST, PGDATABASE].some(Boolean)
}

/**
 * Adds the variables of the project's env files to those that are set, for the command and for the
 * user's module. Returns the file that named the database, if one did.
 */
export function loadEnvironment(given: string | undefined): string | undefined {
  if (given !== undefined && !isFile(given))
    throw new CliError('usage', `There is no file ${given}.`)
  const added: string[] = []
  let source: string | undefined
  for (const file of given === undefined ? USUAL_FILES.filter(isFile) : [given]) {
    // A database that is already named must not be replaced by one named in another way.
    const wasNamed = namesDatabase()
    for (const [name, value] of Object.entries(parseEnv(readFileSync(file, 'utf8')))) {
      if (process.env[name] || (wasNamed && CONNECTION.test(name))) continue
      process.env[name] = value
      added.push(name)
    }
    if (!wasNamed && namesDatabase()) source = file
  }
  for (const name of added) {
    const expand = (written: string, other: string): string => process.env[other] ?? written
    process.env[name] = process.env[name]?.replace(VARIABLE, expand)
  }
  return source
}
