import { findEmoji, normalized } from '../words/split.ts'
import { looseTerms, termOf, wordsBetween } from './terms.ts'
import { allTerms, isTerm, type Term, type TextQuery } from './tree.ts'
import { isShort } from './tsquery.ts'

/** A minus in any of its shapes, then a phrase, a bracket, or a run of anything else. */
const TOKEN = /((?<![^\s(])[-–—−](?![-\s]))?(?:["«»]([^"«»]*)["«»]?|([()])|((?:\d"|[^\s"«»()])+))/g
const OPERATOR = /^(?:AND|NOT|[Oo][Rr])$/
const MAX_DEPTH = 10
/** Pasted prose is searched by this many words. The longest are kept, as the likeliest to be rare. */
const MOST_LOOSE_TERMS = 64

/** For each of `a* b* c*`, the index would list a large part of all the words. */
const MOST_SHORT_STARS = 2

interface Reading {
  /** The last word may be half typed. */
  readonly completes: boolean
  readonly hasEmoji: boolean
}

type Token = { readonly isNegated: boolean } & (
  | { readonly kind: '(' | ')' }
  /** An operator with nothing to work on is a word after all. */
  | { readonly kind: 'AND' | 'OR' | 'NOT' | 'words'; readonly terms: readonly Term[] }
)

/** Reads any text. What is left open is closed, and what closes nothing is passed over. */
export function parseText(typed: string, { completes, hasEmoji }: Reading): TextQuery {
  const tokens = tokenize(normalized(typed), hasEmoji)
  const hasWords = tokens.some(({ kind }) => kind === 'words')
  let at = 0

  function alternatives(depth: number): TextQuery {
    const branches: TextQuery[] = []
    let members: TextQuery[] = []
    let [isNegated, isJoined] = [false, false]
    for (let token; (token = tokens[at++]) && !(token.kind === ')' && depth > 0);) {
      const next = tokens[at]
      const hasRight = next !== undefined && next.kind !== ')'
      let found: readonly TextQuery[] = []
      if (token.kind === 'OR' && members.length > 0 && hasRight) {
        branches.push(group('all', members))
        members = []
      } else if (token.kind === 'AND' && members.length > 0 && hasRight) {
        members.push(...members.splice(-1).map(fixed))
        isJoined = true
      } else if (token.kind === 'NOT' && hasRight) {
        isNegated = !isNegated
      } else if (token.kind === '(') {
        const inner = depth < MAX_DEPTH ? alternatives(depth + 1) : group('all', [])
        found = inner.kind === 'all' ? inner.members : [inner]
      } else if ('terms' in token && (token.kind === 'words' || token.kind === 'OR' || !hasWords)) {
        found = token.kind === 'OR' && hasWords && !token.terms[0]?.completes ? [] : token.terms
      }
      if (found.length === 0) continue
      if (isNegated !== token.isNegated) found = [{ kind: 'not', members: found.map(whole) }]
      members.push(...(isJoined ? [fixed(group('all', found))] : found))
      isNegated = isJoined = false
    }
    return group('any', members.length > 0 ? [...branches, group('all', members)] : branches)
  }

  const query = completes ? alternatives(0) : whole(alternatives(0))
  // Relaxed, many short stars would have nearly every row scored.
  return allTerms(query).filter(isShortStar).length > MOST_SHORT_STARS
    ? fixed(withTitleStarts(query))
    : query
}

const isShortStar = (term: Term): boolean => term.completes === 'star' && isShort(term)

/** Short stars then complete in titles alone, as a short last word does. */
function withTitleStarts(query: TextQuery): TextQuery {
  if (!isTerm(query)) return { ...query, members: query.members.map(withTitleStarts) }
  return isShortStar(query) ? { ...query, completes: 'last' } : query
}

const fixed = (query: TextQuery): TextQuery => ({ ...query, isFixed: true })

/** Without completion of the last word: excluding `newt` must not exclude `newton`. */
function whole(query: TextQuery): TextQuery {
  if (!isTerm(query)) return { ...query, members: query.members.map(whole) }
  return query.completes === 'last' ? { ...query, completes: undefined } : query
}

function group(kind: 'all' | 'any', members: readonly TextQuery[]): TextQuery {
  return members.length === 1 && members[0]
    ? members[0]
    : { kind, members: kind === 'all' ? mostTelling(members) : members }
}

function mostTelling(members: readonly TextQuery[]): readonly TextQuery[] {
  const loose = members.filter((member): member is Term => isTerm(member) && !member.isFixed)
  if (loose.length <= MOST_LOOSE_TERMS) return members
  const spelt = ({ words }: Term): string => words.join('')
  const distinct = [...new Set(loose.map(spelt))].sort((a, b) => b.length - a.length)
  const kept = new Set(distinct.slice(0, MOST_LOOSE_TERMS))
  // A word that is repeated counts for more in the rank, but not without end.
  const uses = new Map<string, number>()
  return members.filter((member) => {
    if (!isTerm(member) || member.isFixed) return true
    uses.set(spelt(member), (uses.get(spelt(member)) ?? 0) + 1)
    return kept.has(spelt(member)) && (uses.get(spelt(member)) ?? 0) <= 3
  })
}

function tokenize(text: string, hasEmoji: boolean): Token[] {
  return Array.from(text.matchAll(TOKEN), (match): Token => {
    const { 0: token, 1: minus, 2: phrase, 3: bracket, 4: run = '', index } = match
    const isNegated = minus !== undefined
    if (bracket) return { kind: bracket as '(' | ')', isNegated }
    const words = wordsBetween(text, index, index + token.length)
    if (phrase !== undefined) {
      const isExact = /["«»]$/.test(token)
      const terms =
        words.length > 0 ? [termOf(words, { isQuoted: true, isExact, isFixed: true })] : []
      return { kind: 'words', isNegated, terms }
    }
    const terms = looseTerms(text, words).map((term): Term => {
      const completes =
        text[term.end] === '*' ? 'star' : term.end === text.length ? 'last' : undefined
      // A number such as 3.1 is whole, but a code such as AB-001 may go on.
      const mayGoOn =
        term.words.length === 1 ||
        (/\p{L}/u.test(term.words.join()) && /\d/.test(term.words.join()))
      return mayGoOn && !words.at(-1)?.isUnspaced ? { ...term, completes } : term
    })
    const pictures = hasEmoji ? findEmoji(token) : []
    terms.push(
      ...pictures.map(({ text, start, end }) =>
        termOf([], { words: [text], start: index + start, end: index + end }),
      ),
    )
    const isOperator = !isNegated && OPERATOR.test(run)
    return { kind: isOperator ? (run.toUpperCase() as 'OR') : 'words', isNegated, terms }
  })
}
