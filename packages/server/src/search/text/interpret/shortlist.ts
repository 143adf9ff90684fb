import type { HelperContext, RankRequest } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { ParsedText } from '../interpretation.ts'
import { isPlain, queryTermsOf } from '../query-terms.ts'
import { anyOf, lexeme, startOf, tsquery, typedForms } from '../tsquery.ts'
import { assumedRare } from '../../planner/steering.ts'
import { inScope } from './word-source.ts'

/**
 * A vector that is not stored is computed again by each statement that scans the table. So one
 * statement lists the rows with any word in question, and to the later ones the rest have no words.
 */
export class Shortlist {
  readonly #request: RankRequest
  readonly #whole: HelperContext
  readonly #keys = new Set<string>()
  context: HelperContext

  constructor(request: RankRequest, whole: HelperContext) {
    this.#request = request
    this.#whole = this.context = whole
  }

  async add(query: string): Promise<void> {
    const [key] = this.#request.key
    const { expression } = this.#whole
    const rows = await this.#request.query<{ key: string }>(sql`
      SELECT to_json(${key}) #>> '{}' AS key
      ${inScope(this.#request, sql`${expression} @@ ${assumedRare(tsquery(query))}`)}`)
    for (const row of rows) this.#keys.add(row.key)
    const listed = sql`(CASE WHEN ${key} = ANY(${[...this.#keys]}) THEN ${expression} ELSE '' END)`
    this.context = { ...this.#whole, expression: listed }
  }
}

/** A tsquery for the rows with any word that decides whether a row matches, excluded ones too. */
export function anyWordOf(parsed: ParsedText): string {
  const { text, query, lexicon } = parsed
  const { wantedTerms, fold } = text.analysis
  // Stop words are in most rows, and beside other words they decide nothing.
  const terms =
    query.kind === 'all' && isPlain(query)
      ? queryTermsOf(parsed, query).map(({ term }) => term)
      : [...wantedTerms(query), ...wantedTerms({ kind: 'not', members: [query] })]
  return anyOf(
    terms.flatMap((term) => [
      ...[...typedForms(term), ...term.alternatives].flat().flatMap(lexicon.lexemes).map(lexeme),
      term.completes ? startOf(fold(term.words.at(-1) ?? '')) : '',
    ]),
  )
}
