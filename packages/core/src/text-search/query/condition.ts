import { sql, type Fragment } from '@qbe-kit/sql'
import { folded, UNICODE } from '../words/analysis.ts'
import { isTerm, type Phrase, type Term, type TextQuery } from './tree.ts'

/** What a query is tested against. */
export interface Target {
  readonly language: Fragment
  /** The row, or a row that it refers to, matches this tsquery. */
  readonly has: (query: Fragment) => Fragment
  /** Words may be split between several vectors, so each is looked for by itself. */
  readonly isSplit: boolean
  /** The tsquery for the completions of a last word of one or two letters. */
  readonly shortStart: (letters: string) => Fragment
  /** The row has the phrase at a place that its vector could not record. */
  readonly hasUnrecorded: (words: Phrase) => Fragment
}

const SHORT_START = 2

/** Whether it is a last word too short to complete outside titles. */
const isShortStart = ({ completes, words }: Term): boolean =>
  completes === 'last' && Array.from(words.join('')).length <= SHORT_START

const mayBeStopWord = (member: TextQuery): member is Term =>
  isTerm(member) && !member.isQuoted && member.completes !== 'star' && member.words.length === 1

/** Stemmers need accents, so a query loses them last, as a row does. */
export const foldedQuery = (query: Fragment): Fragment =>
  sql`${folded(sql`((${query})::text ${UNICODE})`)}::tsquery`

/**
 * The rows that a query finds. Everything about its words is constant, so the planner reduces it to
 * plain tsqueries. Words hold only letters and digits, and need no quoting inside one.
 */
export function condition(query: TextQuery, target: Target): Fragment {
  const has = (wanted: Fragment): Fragment => target.has(foldedQuery(wanted))
  const stems = (words: Phrase): Fragment =>
    sql`to_tsquery(${target.language}, ${words.join(' | ')})`
  const written = (text: string): Fragment => sql`to_tsquery('simple', ${text})`
  const anyWord = (words: Phrase): Fragment =>
    sql`(${written(words.join(' | '))} || ${stems(words)})`

  const inOrder = (words: Phrase): Fragment =>
    sql`(${sql` <-> `.join(words.map((word) => anyWord([word])))})`

  /** All the forms of a term, as one tsquery. */
  function anyForm(term: Term): Fragment {
    const forms = [term.words, ...term.spellings, ...term.alternatives]
    const singles = forms.flatMap((form) => (form.length === 1 ? form : []))
    const queries = forms.filter(({ length }) => length > 1).map(inOrder)
    if (singles.length > 0) queries.push(anyWord(singles))
    const start = term.words.join('')
    if (term.completes)
      queries.push(isShortStart(term) ? target.shortStart(start) : written(`${start}:*`))
    return sql`(${sql` || `.join(queries)})`
  }

  /** The index finds the rows with its words, and positions or else the text say if they are in order. */
  function phrase(term: Term): Fragment {
    const words = sql`(${sql` && `.join(term.words.map((word) => anyWord([word])))})`
    const found = has(sql` || `.join([words, ...term.alternatives.map(inOrder)]))
    return sql`${found} AND (${has(anyForm(term))} OR ${target.hasUnrecorded(term.words)})`
  }

  /** A member that one tsquery can say. One scan of the index then serves several. */
  function asQuery(member: TextQuery): Fragment | undefined {
    if (target.isSplit) return undefined
    if (isTerm(member)) return member.words.length === 1 ? anyForm(member) : undefined
    const [only, ...more] = member.members
    const inner = member.kind === 'not' && only && more.length === 0 ? asQuery(only) : undefined
    return inner && sql`(!! ${inner})`
  }

  /** Stop words are passed over, unless they are all that is wanted. */
  function several(members: readonly TextQuery[], isAll: boolean): Fragment {
    const wanted = members.filter(({ kind }) => kind !== 'not')
    const hasMore = wanted.every(mayBeStopWord)
      ? sql` AND numnode(${stems(wanted.flatMap(({ words }) => words))}) > 0`
      : sql``
    const [queries, conditions]: [Fragment[], Fragment[]] = [[], []]
    for (const member of members) {
      const stem = wanted.length > 1 && mayBeStopWord(member) ? stems(member.words) : undefined
      const isSkipped = stem && sql`(numnode(${stem}) = 0${hasMore})`
      const plain = asQuery(member)
      // An empty query is nothing to && and ||.
      if (plain)
        queries.push(stem ? sql`CASE WHEN ${isSkipped} THEN ${stem} ELSE ${plain} END` : plain)
      else if (!isSkipped) conditions.push(visit(member))
      else
        conditions.push(
          isAll ? sql.any(isSkipped, visit(member)) : sql.all(sql`NOT ${isSkipped}`, visit(member)),
        )
    }
    if (queries.length > 0) {
      const joined = (isAll ? sql` && ` : sql` || `).join(queries)
      const mayBeEmpty = isAll && conditions.length > 0
      conditions.unshift(mayBeEmpty ? sql`numnode(${joined}) = 0 OR ${has(joined)}` : has(joined))
    }
    return isAll ? sql.all(conditions) : sql.any(conditions)
  }

  function visit(node: TextQuery): Fragment {
    if (isTerm(node)) return node.words.length === 1 ? has(anyForm(node)) : phrase(node)
    const { kind, members } = node
    if (kind === 'not') return sql`(${several(members, true)}) IS NOT TRUE`
    return kind === 'any' ? sql.any(members.map(visit)) : several(members, kind === 'all')
  }

  return visit(query)
}
