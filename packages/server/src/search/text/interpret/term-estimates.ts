import type { RankRequest, SearchedText, TextTerm } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { nodesOf, planRows, type PlanNode } from '../../planner/explain.ts'
import type { TermEstimates } from '../interpretation.ts'
import { formsOf, isShortStar } from '../query-terms.ts'
import { lexeme, startOf, tsquery } from '../tsquery.ts'
import { rowsInScope, wholeIndex } from './word-source.ts'

/** No row has it, since words have no spaces. */
const UNHEARD_OF = "'qbe unheard'"
/** Where the words are not stored, each estimate holds the long SQL that computes them. */
const MOST_ESTIMATED = { stored: 100, computed: 8 }
const MOST_AS_WRITTEN = 6

const testsIt = (node: PlanNode, how: 'Index Cond' | 'Filter'): boolean =>
  nodesOf(node).some((each) => each[how]?.includes(UNHEARD_OF))

/** What a term's rows are estimated by: its single words, and its start with a star. */
function namesOf(term: TextTerm): string[] {
  const words = formsOf(term).flatMap((form) => (form.length === 1 ? form : []))
  return term.completes && term.words.length === 1 ? [...words, `${term.words.join()}*`] : words
}

/** The rows of a term that is common as typed, or with `anyForm` in any of its forms. */
export function commonRows(
  { common }: TermEstimates,
  term: TextTerm,
  anyForm = false,
): number | undefined {
  const names = anyForm ? namesOf(term) : term.words.length === 1 ? term.words : []
  return Math.max(0, ...names.map((name) => common.get(name) ?? 0)) || undefined
}

/** One EXPLAIN, which reads no row. It stems the words itself, so it need not wait for the lexicon. */
export async function readTermEstimates(
  request: RankRequest,
  text: SearchedText,
  terms: readonly TextTerm[],
): Promise<TermEstimates> {
  const { table, scope, others, context } = request
  const [scoped, whole] = [rowsInScope(request, text, context), wholeIndex(request, text)]
  const names = [
    ...new Set(
      terms
        .filter((term) => !isShortStar(term))
        .flatMap((term) => [
          ...namesOf(term),
          ...(terms.length <= MOST_AS_WRITTEN ? [`=${term.words.join()}`] : []),
        ]),
    ),
  ].slice(0, request.field.definition.costly ? MOST_ESTIMATED.computed : MOST_ESTIMATED.stored)
  function stemOf(name: string): Fragment {
    if (name.endsWith('*')) return tsquery(startOf(text.analysis.fold(name.slice(0, -1))))
    if (name.startsWith('=')) return tsquery(lexeme(text.analysis.fold(name.slice(1))))
    // A stop word has no stem, and is in the rows as it is written.
    return sql`CASE WHEN to_tsvector(${text.language}, ${name}) = '' THEN ${tsquery(lexeme(name))} ELSE to_tsquery(${text.language}, ${name}) END`
  }
  const unheard = tsquery(UNHEARD_OF)

  const [inScope, filtered, lookedUp, inTable, anyWord, ...found] = (await planRows(request, [
    scoped.rows(),
    sql`FROM ${table} WHERE ${others}`,
    scoped.rows(unheard),
    scope ? sql`FROM ${table}` : sql``,
    whole.rows(unheard),
    ...names.map((name) => whole.rows(stemOf(name))),
  ])) as [PlanNode, PlanNode, PlanNode, PlanNode, PlanNode, ...PlanNode[]]

  const share = scope ? inScope['Plan Rows'] / Math.max(inTable['Plan Rows'], 1) : 1
  const common = new Map<string, number>()
  names.forEach((name, at) => {
    const rows = found[at]?.['Plan Rows'] ?? 0
    // A listed word is at least twice as common as an unlisted one is taken to be, and a start more than 4 times.
    if (rows >= (name.endsWith('*') ? 5 : 2) * anyWord['Plan Rows']) common.set(name, rows * share)
  })
  return {
    rows: inScope['Plan Rows'],
    inTable: (scope ? inTable : inScope)['Plan Rows'],
    filtered: filtered['Plan Rows'],
    common,
    uncommon: anyWord['Plan Rows'] * share,
    // A test that is in neither place has gone to a foreign server.
    isIndexed: testsIt(lookedUp, 'Index Cond') || !testsIt(lookedUp, 'Filter'),
  }
}
