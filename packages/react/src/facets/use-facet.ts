import type { AnyCriteria, Facet, FacetValue } from '@qbe-kit/core'
import { use, useMemo } from 'react'
import { findField } from '../draft/draft.ts'
import { rowCriteria } from '../draft/from-draft.ts'
import { RowContext, useSetup, useStore, type Setup } from '../form/context.ts'
import { learnNames } from '../names/names.ts'
import type { Named } from '../names/types.ts'
import { useAnswer, useSourceContext, type Answer } from '../search/source.ts'

/** Every facet is asked for this many values, in one call. */
const SHARED_LIMIT = 10

/** What this example row last searched for. Undefined until the URL has been read. */
export function useRowCriteria(): AnyCriteria | undefined {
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
export function useQbeFacet(
  name: string,
  { limit = SHARED_LIMIT }: { limit?: number | undefined } = {},
): QbeFacetState {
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

/** Notes the names that an answer has, for chips and controls. */
export function learn(
  setup: Setup,
  name: string,
  entries: readonly FacetValue[] | undefined,
): void {
  const field = findField(setup.model.describe().fields, name)
  if (field && entries) learnNames(setup, field, entries as Named[])
}
