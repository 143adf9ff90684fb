import type { Qbe } from '@qbe-kit/core'
import * as core from '@qbe-kit/core'
import * as fragments from '@qbe-kit/sql'
import { Console } from 'node:console'
import { statSync } from 'node:fs'
import { resolve } from 'node:path'
import type { NamedRegistry } from '../schema/mark.ts'
import { textOf, type Invocation, type Option } from './command.ts'
import { CliError, messageOf } from './failure.ts'

export const EXPORT_OPTION: Option = {
  value: 'NAME',
  help: 'Use only this export of the module',
}

/** A fragment from another copy of the packages would be taken for a value. */
const OWN_COPIES = Object.fromEntries(
  ['@qbe-kit', 'qbe-kit'].flatMap((scope): [string, object][] => [
    [`${scope}/core`, core],
    [`${scope}/sql`, fragments],
  ]),
)

/** By shape, since the module may have another copy of core than this command. */
function isRegistry(value: unknown): value is Qbe {
  const { ddl, plan, fields } = (value ?? {}) as Partial<Qbe>
  return typeof ddl === 'function' && typeof plan === 'function' && fields instanceof Map
}

async function load(file: string): Promise<Record<string, unknown>> {
  const path = resolve(file)
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new CliError('usage', `There is no module ${file}.`)
  }
  const { createJiti } = await import('jiti')
  // What the module logs must not end up in a migration file or in JSON.
  globalThis.console = new Console(process.stderr)
  try {
    const jiti = createJiti(path, {
      fsCache: false,
      interopDefault: false,
      tsconfigPaths: true,
      // Next.js supplies this marker itself, and the package of that name throws.
      virtualModules: { ...OWN_COPIES, 'server-only': {} },
    })
    return { ...(await jiti.import<object>(path)) }
  } catch (error) {
    throw new CliError('usage', `Cannot load ${file}: ${messageOf(error)}`)
  }
}

/** The registries that the first argument's module exports, each once. */
export async function loadRegistries({ args, flags }: Invocation): Promise<NamedRegistry[]> {
  const [file = ''] = args
  const exported = await load(file)
  // CommonJS has its exports on the default one.
  const common = isRegistry(exported.default) ? {} : (exported.default as object | undefined)
  const all = isRegistry(exported) ? { default: exported } : { ...common, ...exported }
  const found = Object.entries(all).filter((entry): entry is [string, Qbe] => isRegistry(entry[1]))
  if (found.length === 0) {
    throw new CliError('usage', `${file} exports no registry. Export the result of defineQbe.`)
  }
  if (!found.every(([, qbe]) => fragments.isFragment(qbe.where()))) {
    throw new CliError('usage', `${file} uses another copy of qbe-kit. Run its project's own qbe.`)
  }
  const wanted = textOf(flags.export)
  const chosen = found.filter(([name]) => wanted === undefined || name === wanted)
  if (chosen.length === 0) {
    const names = found.map(([name]) => name).join(', ')
    throw new CliError('usage', `${file} exports no registry "${wanted ?? ''}". It has: ${names}.`)
  }
  return [...new Set(chosen.map(([, qbe]) => qbe))].map((qbe) => ({
    qbe,
    name: found.find(([name, other]) => other === qbe && name !== 'default')?.[0],
  }))
}
