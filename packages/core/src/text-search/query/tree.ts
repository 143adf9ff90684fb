/** Words that must stand next to each other, in lower case and with their accents. */
export type Phrase = readonly string[]

/** One thing that was asked for: a word, or a phrase. */
export interface Term {
  readonly kind: 'term'
  readonly words: Phrase
  /** Other ways to write the same: `pond logger` for `PondLogger`. */
  readonly spellings: readonly Phrase[]
  /** What finds a row as well, but ranks after it: synonyms and corrections. */
  readonly alternatives: readonly Phrase[]
  /** The text of a tsquery for further lexemes that find it, such as the end of a compound. */
  readonly also?: string
  /** Where a server knows. If not, the SQL finds out. */
  readonly isStopWord?: boolean
  /** It was in quotes, so it is neither corrected nor taken for a stop word. */
  readonly isQuoted?: boolean
  /** The quotes were closed, so other words of the same stem will not do. */
  readonly isExact?: boolean
  /** Its start is enough: because it was typed `last`, or ends in a `star`. */
  readonly completes?: 'last' | 'star'
  /** Quotes or `AND` ask for it, so relaxing keeps it. */
  readonly isFixed?: boolean
  /** Where it is in the normalized text. */
  readonly start: number
  readonly end: number
}

/** Typed text, as its syntax says. */
export type TextQuery =
  | Term
  | {
      /** `some` is a relaxed `all`: any member but a stop word will do. */
      readonly kind: 'all' | 'any' | 'some' | 'not'
      readonly members: readonly TextQuery[]
      readonly isFixed?: boolean
    }

export const isTerm = (query: TextQuery): query is Term => query.kind === 'term'

/** The terms that a row is wanted to have, in the order typed. */
export function wantedTerms(query: TextQuery, isNegated = false): Term[] {
  if (isTerm(query)) return isNegated ? [] : [query]
  return query.members.flatMap((member) =>
    wantedTerms(member, isNegated !== (query.kind === 'not')),
  )
}

/** Every term, excluded ones too. */
export const allTerms = (query: TextQuery): Term[] =>
  isTerm(query) ? [query] : query.members.flatMap(allTerms)
