import type { TextQuery } from '@qbe-kit/core'
import type { Lexicon } from '../lexicon.ts'

/** Up to this many words are all required, for as long as one row has them all. */
export const FEW_WORDS = 3
/** With more words, this many rows must have them all. */
export const ENOUGH_ROWS = 10

/** More words than this are pasted prose, whose quotation marks were never meant for us. */
const PROSE = 20

export const isStopWord = (member: TextQuery, lexicon: Lexicon): boolean =>
  member.kind === 'term' &&
  !member.isQuoted &&
  member.completes !== 'star' &&
  member.words.length === 1 &&
  member.words.every(lexicon.isStopWord)

/** The most words that a row is asked to have at once. Stop words are not asked for. */
export function wordsAtOnce(query: TextQuery, lexicon: Lexicon): number {
  if (query.kind === 'term') return isStopWord(query, lexicon) ? 0 : 1
  if (query.kind === 'not') return 0
  const counts = query.members.map((member) => wordsAtOnce(member, lexicon))
  return query.kind === 'any'
    ? Math.max(0, ...counts)
    : counts.reduce((sum, count) => sum + count, 0)
}

/** Of alternatives, the one that asks for most. An `or` in a sentence does not make it precise. */
export function longestBranch(query: TextQuery, lexicon: Lexicon): TextQuery {
  const most = wordsAtOnce(query, lexicon)
  const branches = query.kind === 'any' && most > FEW_WORDS ? query.members : []
  return branches.find((branch) => wordsAtOnce(branch, lexicon) === most) ?? query
}

/** Some of the words in place of all. Quotes, `AND` and exclusions still hold. */
export function relaxed(query: TextQuery, lexicon: Lexicon): TextQuery {
  if (query.kind === 'term' || query.kind === 'not' || query.isFixed) return query
  if (query.kind === 'any') {
    const members = query.members.map((member) => relaxed(member, lexicon))
    if (members.every((member, at) => member === query.members[at])) return query
    // Relaxed alone, a branch of stop words would find nearly every row.
    const telling = members.filter((member) => wordsAtOnce(member, lexicon) > 0)
    return { ...query, members: telling.length > 0 ? telling : members }
  }
  const isProse = wordsAtOnce(query, lexicon) > PROSE
  const isRequired = (member: TextQuery): boolean =>
    member.kind === 'not' || (member.isFixed === true && !isProse)
  const required = query.members.filter(isRequired)
  const loose = query.members.filter((member) => !isRequired(member))
  const telling = loose.filter((member) => !isStopWord(member, lexicon))
  if (required.some(({ kind }) => kind !== 'not'))
    return telling.length > 0 ? { kind: 'all', members: required } : query
  if ((telling.length || loose.length) < 2) return query
  return { kind: 'all', members: [{ kind: 'some', members: loose }, ...required] }
}
