import type { Primitive } from '../description.ts'
import { refuseDefinition } from '../error.ts'
import { cleanText, UNSTORABLE } from '../values/clean-text.ts'
import { Refusal } from '../values/refusal.ts'
import type { HelperDefinition } from './qbe.ts'

/** Takes a coerced value through the helper's own steps, to the spellings that are bound. */
export function refiner(
  name: string,
  definition: HelperDefinition,
): (value: Primitive) => unknown[] | Refusal {
  const { prepare, input, convert, options } = definition
  const verbatim = definition.verbatim ?? definition.expression !== undefined

  function refine(coerced: Primitive): unknown {
    const prepared = prepare?.(coerced) ?? { value: coerced }
    if ('problem' in prepared) return new Refusal('invalid_query', prepared.problem)
    if (typeof prepared.value === 'string' && prepared.value.search(UNSTORABLE) >= 0) {
      return new Refusal('invalid_text', 'Text cannot hold NUL or half a surrogate pair.')
    }
    const result = input?.['~standard'].validate(prepared.value) ?? { value: prepared.value }
    if (result instanceof Promise) refuseDefinition(`The input of "${name}" must be synchronous.`)
    if (result.issues)
      return new Refusal('invalid_value', result.issues[0]?.message ?? 'Invalid value.')
    try {
      return convert ? convert(result.value) : result.value
    } catch (error) {
      return new Refusal('invalid_value', error instanceof Error ? error.message : 'Invalid value.')
    }
  }

  return (value) => {
    const clean = typeof value === 'string' && !options ? cleanText(value) : value
    const refined = refine(clean)
    if (refined instanceof Refusal) return refined
    if (clean === value || !verbatim) return [refined]
    // A stored value may really have a curly quote, and its facet entry must find it.
    const asGiven = refine(value)
    return asGiven instanceof Refusal || asGiven === refined ? [refined] : [refined, asGiven]
  }
}
