import type { AnyCriteria, Facet, FacetValue, FieldDescription, Primitive } from '@qbe-kit/core'
import { use, useMemo } from 'react'
import { findField, isBlank } from '../draft/draft.ts'
import { rowCriteria } from '../draft/from-draft.ts'
import { RowContext, useSetup, useStore, type Setup } from '../form/context.ts'
import { usePause } from '../form/use-pause.ts'
import type { Named } from '../names/types.ts'
import { useAnswer, useSourceContext, type Answer } from '../search/source.ts'

/** Every facet is asked for this many values, in one call. */
const SHARED_LIMIT = 10

/** What this example row last searched for. Undefined until the URL has been read. */
function useRowCriteria(): AnyCriteria | undefined {
  const { store, model, fields } = useSetup()
  const row = use(RowContext)
  const { isKnown } = useSourceContext()
  const json = useStore(store, ({ applied }) => JSON.stringify(rowCriteria(applied, fields, row)))
  return useMemo(
    () => (isKnown ? model.check({ criteria: JSON.parse(json) }).criteria : undefined),
    [model, json, isKnown],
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
  const shared = useSharedNames()
  const isShared = limit <= SHARED_LIMIT && shared.includes(name)
  const { data, isStale, error } = useFacets(
    isShared ? shared : [name],
    isShared ? SHARED_LIMIT : limit,
  )
  return { facet: data?.[name], isStale, error }
}

const useSharedNames = (): string[] =>
  useSetup()
    .fields.filter((field) => field.facet)
    .map((field) => field.name)

/** Whether the call that all facets share has yet to answer. */
export function useAwaitsFacets(): boolean {
  const shared = useSharedNames()
  const { isStale, error } = useFacets(shared, SHARED_LIMIT)
  return shared.length > 0 && isStale && !error
}

function useFacets(names: string[], limit: number): Answer<Partial<Record<string, Facet>>> {
  const setup = useSetup()
  const criteria = useRowCriteria()
  const input = criteria && names.length > 0 ? { criteria, names, limit } : undefined
  const answer = useAnswer(useSourceContext(), 'facets', input)
  for (const name of names) learn(setup, name, answer.data?.[name]?.values)
  return answer
}

/**
 * The value that text stands for: the one that it spells, or else its best completion, if it has
 * one. Asks the server afresh.
 */
export function useBestValue(
  field: FieldDescription,
): (text: string) => Promise<Primitive | undefined> {
  const { client, timeZone } = useSourceContext()
  const { names } = useSetup()
  const criteria = useRowCriteria()
  return async (text) => {
    const input = { name: field.name, text, criteria: beside(field.name, criteria), timeZone }
    const found: Named[] = await client.suggest.query(input as never, {}).catch(() => [])
    names.learn(field, found)
    const spelling = ({ value, label }: Named): string => label ?? String(value)
    const best =
      found.find((one) => spelling(one) === text) ??
      found.find((one) => spelling(one).toLowerCase() === text.toLowerCase())
    return (best ?? found[0])?.value
  }
}

/** The text being typed is not to narrow its own completions. */
function beside(name: string, criteria: AnyCriteria = {}): AnyCriteria {
  return typeof criteria[name] === 'string' ? { ...criteria, [name]: undefined } : criteria
}

/** `isEmpty` once the server has said that nothing completes this very text. */
export function useSuggestions(
  name: string,
  text: string | undefined,
): { items: FacetValue<Primitive>[]; isEmpty: boolean } {
  const settled = usePause(text)
  const criteria = useRowCriteria()
  const isAsked = criteria && text !== undefined && settled !== undefined
  const input = { name, text: settled, criteria: beside(name, criteria) }
  const answer = useAnswer(useSourceContext(), 'suggest', isAsked ? input : undefined)
  const found = isAsked && !answer.error ? answer.data : undefined
  learn(useSetup(), name, found)
  return {
    items: found?.filter(({ value }) => !isBlank(value)) ?? [],
    isEmpty: found?.length === 0 && !answer.isStale && settled === text,
  }
}

function learn(
  { model, names }: Setup,
  name: string,
  entries: readonly FacetValue[] | undefined,
): void {
  const field = findField(model.describe().fields, name)
  if (field && entries) names.learn(field, entries as Named[])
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
  return useSuggestions(name, text).items
}
