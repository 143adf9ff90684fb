import type { HelperContext } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import type { Subject } from '../reading.ts'
import { isPlain, soughtIn } from '../subject.ts'
import { anyOf, hidden, lexeme, startOf, tsquery, typedForms } from '../tsquery.ts'
import { inScope } from './in-scope.ts'

/**
 * A vector that is not stored is computed again by each statement that scans the table. So one
 * statement lists the rows with any word in question, and to the later ones the rest have no words.
 */
export class Shortlist {
  readonly #call: Call
  readonly #whole: HelperContext
  readonly #keys = new Set<string>()
  context: HelperContext

  constructor(call: Call, whole: HelperContext) {
    this.#call = call
    this.#whole = this.context = whole
  }

  async add(query: string): Promise<void> {
    const [key] = this.#call.settings.key
    const { expression } = this.#whole
    const rows = await this.#call.query<{ key: string }>(sql`
      SELECT to_json(${key}) #>> '{}' AS key
      ${inScope(this.#call, sql`${expression} @@ ${hidden(tsquery(query))}`)}`)
    for (const row of rows) this.#keys.add(row.key)
    const listed = sql`(CASE WHEN ${key} = ANY(${[...this.#keys]}) THEN ${expression} ELSE '' END)`
    this.context = { ...this.#whole, expression: listed }
  }
}

/** A tsquery for the rows with any word that decides whether a row matches, excluded ones too. */
export function anyWordOf(subject: Subject): string {
  const { text, query, lexicon } = subject
  const { wantedTerms, fold } = text.analysis
  // Stop words are in most rows, and beside other words they decide nothing.
  const terms =
    query.kind === 'all' && isPlain(query)
      ? soughtIn(subject, query).map(({ term }) => term)
      : [...wantedTerms(query), ...wantedTerms({ kind: 'not', members: [query] })]
  return anyOf(
    terms.flatMap((term) => [
      ...[...typedForms(term), ...term.alternatives].flat().flatMap(lexicon.lexemes).map(lexeme),
      term.completes ? startOf(fold(term.words.join(''))) : '',
    ]),
  )
}
