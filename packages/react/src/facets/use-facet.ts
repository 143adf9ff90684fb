import type { AnyCriteria, Facet, FacetValue, Primitive } from '@qbe-kit/core'
import { use, useEffect, useMemo, useState } from 'react'
import { isBlank } from '../draft/draft.ts'
import { rowCriteria } from '../draft/from-draft.ts'
import { RowContext, useSetup, useStore } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { useAnswer, useSourceContext } from '../search/source.ts'

/** Every facet is asked for this many values, in one call. */
const SHARED_LIMIT = 10

/** What this example row last searched for. Undefined until the URL has been read. */
function useRowCriteria(): AnyCriteria | undefined {
  const { store, model, fields } = useSetup()
  const row = use(RowContext)
  const isHydrated = useBrowserValue(() => true, false)
  const json = useStore(store, ({ applied }) => JSON.stringify(rowCriteria(applied, fields, row)))
  return useMemo(
    () => (isHydrated ? model.check({ criteria: JSON.parse(json) }).criteria : undefined),
    [model, json, isHydrated],
  )
}

/** A facet, which stays while the next one loads. */
export interface QbeFacetState {
  readonly facet: Facet | undefined
  /** Whether `facet` belongs to an earlier search. */
  readonly isStale: boolean
  readonly error: Error | undefined
}

/**
 * The counts of a field's values under the current search, for a control inside `<QbeSearch>`.
 * Up to a `limit` of 10, all facets share one call.
 *
 * @example
 * ```tsx
 * import { useQbeFacet, type ControlProps } from '@qbe-kit/react'
 *
 * export function Kinds({ field }: ControlProps) {
 *   return <p>{useQbeFacet(field.name).facet?.values.length} kinds</p>
 * }
 * ```
 */
export function useQbeFacet(name: string, { limit = SHARED_LIMIT } = {}): QbeFacetState {
  const { fields } = useSetup()
  const criteria = useRowCriteria()
  const faceted = fields.filter((field) => field.facet).map((field) => field.name)
  const isShared = limit <= SHARED_LIMIT && faceted.includes(name)
  const input = isShared ? { names: faceted, limit: SHARED_LIMIT } : { names: [name], limit }
  const { data, isStale, error } = useAnswer(
    useSourceContext(),
    'facets',
    criteria && { criteria, ...input },
  )
  return { facet: data?.[name], isStale, error }
}

const SUGGEST_PAUSE = 100

/** The value that text stands for: itself, or else its best completion. Asks the server afresh. */
export function useBestValue(name: string): (text: string) => Promise<Primitive> {
  const { client, timeZone } = useSourceContext()
  const criteria = useRowCriteria()
  return async (text) => {
    const input = { name, text, criteria, timeZone } as never
    const values = (await client.suggest.query(input, {}).catch(() => [])).map(({ value }) => value)
    const isSame = (value: Primitive): boolean => String(value).toLowerCase() === text.toLowerCase()
    return values.includes(text) ? text : (values.find(isSame) ?? values[0] ?? text)
  }
}

/**
 * Completions of `text` under the current search, for a control inside `<QbeSearch>`. Undefined
 * text asks for nothing.
 *
 * @example
 * ```tsx
 * import { useQbeSuggestions } from '@qbe-kit/react'
 *
 * export function Authors({ text }: { text: string }) {
 *   const suggestions = useQbeSuggestions('author', text)
 *   return suggestions.map(({ value }) => <option key={String(value)}>{value}</option>)
 * }
 * ```
 */
export function useQbeSuggestions(name: string, text: string | undefined): FacetValue<Primitive>[] {
  const [settled, settle] = useState(text)
  useEffect(() => {
    const timer = setTimeout(() => settle(text), SUGGEST_PAUSE)
    return () => clearTimeout(timer)
  }, [text])
  const criteria = useRowCriteria()
  const isAsked = criteria && text !== undefined && settled !== undefined
  // The text being typed is not to narrow its own completions.
  const own = typeof criteria?.[name] === 'string' ? undefined : criteria?.[name]
  const input = { name, text: settled, criteria: { ...criteria, [name]: own } }
  const { data, error } = useAnswer(useSourceContext(), 'suggest', isAsked ? input : undefined)
  return isAsked && data && !error ? data.filter(({ value }) => !isBlank(value)) : []
}
