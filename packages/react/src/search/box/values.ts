import type { AnyCriteria, FacetValue, FieldDescription, Primitive } from '@qbe-kit/core'
import { fold } from '../../text/fold.ts'
import { ask, type Source } from '../source.ts'

export type Value = FacetValue<Primitive>

/** How many of a facet's values are looked through, where the field has no suggestions. */
const FACET_VALUES = 50
const FRESH_FOR = 10_000

/** Whether the server can list this field's values. */
export const isListed = ({ suggest, facet }: FieldDescription): boolean =>
  suggest || facet === 'values' || facet === 'tree'

/** Whether what is typed for the field at this path is looked up among the server's values. */
export const isNamed = ([field, nested]: readonly FieldDescription[]): boolean =>
  !!field && !nested && isListed(field) && !field.options && field.type !== 'boolean'

const spaced = (text: string): string => ` ${fold(text)}`.replace(/[\s/_-]+/g, ' ')

/** Whether some word of `whole` starts with `typed`. */
export const completes = (whole: string, typed: string): boolean =>
  spaced(whole).includes(spaced(typed))

/** A field's values with their counts. They include those that complete `text`, if any do. */
export async function fetchValues(
  source: Source,
  { name, suggest, delimiter }: FieldDescription,
  text: string,
  criteria: AnyCriteria,
): Promise<Value[]> {
  const cached = <Name extends 'suggest' | 'facets'>(call: Name, input: object) =>
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- our lowest peer has no `query`
    source.cache.fetchQuery({
      queryKey: source.keyOf(call, input),
      queryFn: ({ signal }) => ask(source, call, input, signal),
      staleTime: FRESH_FOR,
      retry: false,
      networkMode: 'always',
    })
  try {
    if (suggest) return await cached('suggest', { name, text, criteria })
    // A tree's facet has the children of the chosen path.
    const parent = delimiter && text.slice(0, Math.max(0, text.lastIndexOf(delimiter)))
    const input = { names: [name], limit: FACET_VALUES, criteria: { ...criteria, [name]: parent } }
    return ((await cached('facets', input))[name]?.values ?? []) as Value[]
  } catch {
    // The box works without them, and the hits will say what is wrong.
    return []
  }
}
