import type { AnyCriteria, FacetValue, FieldDescription, Primitive } from '@qbe-kit/core'
import { isBlank } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { usePause } from '../form/use-pause.ts'
import { learnNames } from '../names/names.ts'
import type { Named } from '../names/types.ts'
import { useAnswer, useSourceContext } from '../search/source.ts'
import { learn, useRowCriteria } from './use-facet.ts'

/**
 * The value that text stands for: the one that it spells, or else its best completion, if it has
 * one. Asks the server afresh.
 */
export function useBestValue(
  field: FieldDescription,
): (text: string) => Promise<Primitive | undefined> {
  const { client, timeZone } = useSourceContext()
  const setup = useSetup()
  const criteria = useRowCriteria()
  return async (text) => {
    const input = { name: field.name, text, criteria: beside(field.name, criteria), timeZone }
    const found: Named[] = await client.suggest.query(input as never, {}).catch(() => [])
    learnNames(setup, field, found)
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
