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

/** The referred rows that have any of a query's words, found once for a test of each word. */
export interface ReferredRows {
  /** Starts the subquery that has the tests. */
  readonly with: Fragment
  /** For each reference: the row refers to one of them that matches a tsquery. */
  readonly tests: readonly ((query: Fragment) => Fragment)[]
}

/** The SQL that splits a name into words is long, and here it stands twice however many the terms. */
export function referredRows(
  referred: readonly Referred[],
  anyWord: Fragment,
  context: HelperContext,
): ReferredRows {
  const nameOf = (at: number): Fragment => sql.raw(`qbe_referred_${at}`)
  const found = referred.map(({ reference: { rows, through }, vector }, at) => {
    const words = vector(sql`qbe_text`)
    const links = through ? sql` JOIN (${through.links}) AS qbe_links ON qbe_to = qbe_key` : sql``
    return sql`${nameOf(at)} (qbe_own, qbe_name) AS MATERIALIZED (
      SELECT ${through ? sql`qbe_from` : sql`qbe_key`}, ${words}
      FROM (${rows(context)}) AS qbe_other${links} WHERE ${words} @@ ${anyWord})`
  })
  return {
    with: found.length > 0 ? sql`WITH ${sql.list(found)} ` : sql``,
    tests: referred.map(
      ({ own }, at) =>
        (query) =>
          sql`(${own} IN (SELECT qbe_own FROM ${nameOf(at)} WHERE qbe_name @@ ${query})) IS TRUE`,
    ),
  }
}
