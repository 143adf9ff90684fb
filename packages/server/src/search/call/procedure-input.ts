import { nearestName } from '@qbe-kit/core'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { INPUT_KEYS, KNOWN_KEYS, type CallName, type Input } from './input.ts'

const isObject = (value: unknown): value is Input =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/**
 * The search's input in a tRPC call: what the app's parsers and middleware `decided`, over what the
 * client `sent`. A key that neither they nor the search know stays in, for the search to refuse.
 */
export async function procedureInput(
  call: CallName,
  sent: unknown,
  decided: unknown,
  parsers: readonly unknown[],
): Promise<unknown> {
  // A parser may take a bare value, such as a tenant's id.
  if (!isObject(sent) && parsers.length === 0 && sent !== undefined && sent !== null) return sent
  const raw = isObject(sent) ? sent : {}
  const own = isObject(decided) ? decided : {}
  // What the app allows `facets` holds for a screen's facets too.
  const names = call === 'screen' && Array.isArray(own.names) ? { facets: own.names } : {}
  const input = Object.entries({ ...raw, ...own, ...names }).filter(
    // An app's own `page` may name a page of its site.
    ([key, value]) =>
      INPUT_KEYS[call].includes(key) &&
      !(key === 'page' && key in own && typeof value !== 'number'),
  )
  for (const [key, value] of Object.entries(raw)) {
    if (KNOWN_KEYS.has(key)) continue
    // A loose parser hands on every key, and a misspelt `criteria` must not become "no filter".
    const isKnown = Object.hasOwn(own, key)
      ? nearestName(key, ['criteria']) === undefined
      : await isReadBy(parsers, raw, key)
    if (!isKnown) return { [key]: value }
  }
  return Object.fromEntries(input)
}

type Parser = Partial<StandardSchemaV1 & { parse: (input: unknown) => unknown }>

/** A parser may rename or drop a key that it knows. Whatever its library, it then looks at it. */
async function isReadBy(parsers: readonly unknown[], raw: Input, key: string): Promise<boolean> {
  let reads = 0
  const watched = Object.defineProperty({ ...raw }, key, { get: () => (reads++, raw[key]) })
  for (const parser of parsers) {
    const { '~standard': standard } = parser as Parser
    if (standard) await standard.validate(watched)
    else if (typeof parser === 'function') await (parser as (input: unknown) => unknown)(watched)
    else if ((parser as Parser).parse) await (parser as Parser).parse?.(watched)
    else return nearestName(key, KNOWN_KEYS) === undefined
  }
  return reads > 0 && nearestName(key, ['criteria']) === undefined
}
