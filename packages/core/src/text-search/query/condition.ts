import { sql, type Fragment } from '@qbe-kit/sql'
import { isTerm, type Phrase, type TextQuery } from './tree.ts'
import { anyForm, asTsquery, needsPositions, tellingMembers, type Vocabulary } from './tsquery.ts'

// The SQL for a row's words can be 10 kB long, and each copy takes the server a megabyte to plan. So
// a condition is a few look-ups in the index and, if they do not settle it, one test of each row.

/** What a query is tested against. */
export interface Target extends Vocabulary {
  /** Words may be split between several vectors, so each is looked for by itself. */
  readonly isSplit: boolean
}

/** Tests of one row. */
export interface RowTests {
  /** The row, or a row that it refers to, matches this tsquery. */
  readonly has: (query: Fragment) => Fragment
  /** The row has the phrase at a place that its vector could not record. */
  readonly hasUnrecorded: (words: Phrase) => Fragment
}

/** Two or three words leave few rows, and each further look-up only costs. */
const MOST_LOOK_UPS = 3

/** A row matches if any one of its vectors does. */
const isDisjunction = (query: TextQuery): boolean =>
  isTerm(query) ||
  (query.kind !== 'all' && query.kind !== 'not' && query.members.every(isDisjunction))

const inOneVector = (target: Target, query: TextQuery): Fragment | undefined =>
  !target.isSplit || isDisjunction(query) ? asTsquery(target, query) : undefined

/** The rows that a query finds. `lookUp` is served by indexes, and `test` is the whole {@link rowCondition}. */
export function condition(
  query: TextQuery,
  target: Target,
  lookUp: (query: Fragment, unless?: Fragment) => Fragment,
  test: () => Fragment,
): Fragment {
  if (!isTerm(query) && query.members.length === 0) return sql`FALSE`
  const whole = inOneVector(target, query)
  if (whole) return lookUp(target.fold(whole))

  const required =
    target.isSplit && query.kind === 'all' ? tellingMembers(target, query) : [{ member: query }]
  const lookUps = required
    .toSorted((a, b) => lengthOf(b.member) - lengthOf(a.member))
    .slice(0, MOST_LOOK_UPS)
    .flatMap(({ member, unless }) => {
      const wanted = target.isSplit ? asDisjunction(member) : member
      const loose = wanted && asTsquery(target, wanted, true)
      return loose ? lookUp(target.fold(loose), unless) : []
    })
  const isSettled =
    lookUps.length === required.length &&
    required.every(({ member }) => inOneVector(target, member))
  return sql.all(isSettled ? lookUps : [...lookUps, test()])
}

/** Longer words are rarer, on the whole. */
function lengthOf(query: TextQuery): number {
  if (!isTerm(query)) return query.kind === 'not' ? -1 : 0
  return query.words.join('').length
}

/** Any of the wanted words, if a match must have one. */
function asDisjunction(query: TextQuery): TextQuery | undefined {
  if (isTerm(query)) return query
  const wanted = query.members.filter(({ kind }) => query.kind !== 'all' || kind !== 'not')
  const members = wanted.flatMap((member) => asDisjunction(member) ?? [])
  if (query.kind === 'not' || members.length === 0 || members.length < wanted.length)
    return undefined
  return { kind: query.kind === 'any' ? 'any' : 'some', members }
}

export function rowCondition(query: TextQuery, target: Target, row: RowTests): Fragment {
  const whole = inOneVector(target, query)
  if (whole) return row.has(target.fold(whole))
  if (isTerm(query)) {
    const found = row.has(target.fold(anyForm(target, query)))
    return needsPositions(target, query) ? sql.any(found, row.hasUnrecorded(query.words)) : found
  }
  const isAll = query.kind === 'all' || query.kind === 'not'
  const conditions = tellingMembers(target, query).map(({ member, unless }) => {
    const own = rowCondition(member, target, row)
    if (!unless) return own
    return isAll ? sql.any(unless, own) : sql.all(sql`NOT ${unless}`, own)
  })
  const joined = isAll ? sql.all(conditions) : sql.any(conditions)
  return query.kind === 'not' ? sql`(${joined}) IS NOT TRUE` : joined
}
