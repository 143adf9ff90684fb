import { sql, type Fragment } from '@qbe-kit/sql'
import type { HelperContext, Reference } from '../helpers/definition.ts'

/** A `reference` whose text counts as the row's. */
export interface Referred {
  readonly reference: Reference
  /** This row's column. */
  readonly own: Fragment
  /** The tsvector of a text on the other table. */
  readonly vector: (text: Fragment) => Fragment
  /** A SELECT of the values of `own` that reach a row in scope which matches the tsquery. */
  readonly reaching: (query: Fragment, context: HelperContext) => Fragment
}

export function refer(reference: Reference, own: Fragment, vector: Referred['vector']): Referred {
  const { rows, through } = reference
  function reaching(query: Fragment, context: HelperContext): Fragment {
    const keys = sql`SELECT qbe_key FROM (${rows(context)}) AS qbe_other WHERE ${vector(sql`qbe_text`)} @@ ${query}`
    return through
      ? sql`SELECT qbe_from FROM (${through.links}) AS qbe_links WHERE qbe_to IN (${keys})`
      : keys
  }
  return { reference, own, vector, reaching }
}

/** As an array, it can be joined by OR to the row's own words and still use both indexes. */
export function referredCondition(
  { own, reaching }: Referred,
  query: Fragment,
  context: HelperContext,
): Fragment {
  return sql`${own} = ANY(ARRAY(${reaching(query, context)}))`
}
