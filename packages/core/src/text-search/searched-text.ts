import { sql, type Fragment } from '@qbe-kit/sql'
import type { HelperContext } from '../helpers/definition.ts'
import { condition, foldedQuery, type Target } from './query/condition.ts'
import { parseText } from './query/parse.ts'
import { withSynonyms, type Synonyms } from './query/synonyms.ts'
import { wantedTerms, type Phrase, type Term, type TextQuery } from './query/tree.ts'
import { referredCondition, type Referred } from './referred.ts'
import { impact, levelPrefix, LEVELS, type Occurrences } from './words/impact.ts'
import { compoundParts, fold, normalized, splitWords, type Word } from './words/split.ts'
import { spelling, type Part } from './words/vector.ts'

/** How text is taken apart and weighed. It is the same for every `textSearch`. */
export interface TextAnalysis {
  readonly normalized: (text: string) => string
  readonly splitWords: (text: string) => Word[]
  readonly compoundParts: (word: string) => string[]
  readonly fold: (word: string) => string
  readonly wantedTerms: (query: TextQuery) => Term[]
  readonly impact: (occurrences: Occurrences) => Fragment
  /** The least impact of each level, and how the lexemes of a `stored` vector name it. */
  readonly levels: readonly { readonly least: number; readonly prefix: string }[]
}

/** What a server needs to interpret typed text, rank the rows and mark their words. */
export interface SearchedText {
  readonly analysis: TextAnalysis
  /** The text search configuration. */
  readonly language: Fragment
  /** The first `A` field. */
  readonly title: Fragment | undefined
  /** Every field, and those that a snippet is taken from, likeliest first. */
  readonly fields: readonly Fragment[]
  readonly excerpted: readonly Fragment[]
  readonly boost: Fragment | undefined
  readonly corrects: boolean
  readonly relaxes: boolean
  /** Its vector has levels, and an index on them. */
  readonly hasLevels: boolean
  readonly referred: readonly Referred[]
  readonly synonyms: Synonyms
  /** Words are the same, for synonyms, when `root` gives the same for them. */
  readonly parse: (typed: string, root?: (word: string) => string) => TextQuery
  /** `planned` may wrap each tsquery, to keep it from the planner. */
  readonly where: (
    query: TextQuery,
    context: HelperContext,
    planned?: (query: Fragment) => Fragment,
  ) => Fragment
}

/** What differs between helpers. */
export interface TextSettings extends Omit<SearchedText, 'analysis' | 'parse' | 'where'> {
  readonly parts: readonly Part[]
  readonly completes: boolean
  readonly isStored: boolean
}

const analysis: TextAnalysis = {
  normalized,
  splitWords,
  compoundParts,
  fold,
  wantedTerms,
  impact,
  levels: LEVELS.map((least, level) => ({ least, prefix: levelPrefix(level) })),
}

export function searchedText(settings: TextSettings): SearchedText {
  const { parts, completes, isStored, ...shared } = settings
  const { language, referred, title, synonyms } = shared

  function shortStart(letters: string): Fragment {
    const start = fold(letters)
    // A referred row's vector has no such lexemes.
    const isListed = title && isStored && referred.length === 0 && Array.from(start).length <= 2
    return isListed
      ? sql`${`^${start}`}::tsquery`
      : sql`to_tsquery('simple', ${`${letters}:*${title ? 'A' : ''}`})`
  }

  return {
    ...shared,
    analysis,
    parse: (typed, root = fold) => withSynonyms(parseText(typed, completes), synonyms, root),
    where(query, context, planned = (wanted) => wanted) {
      const target: Target = {
        language,
        isSplit: referred.length > 0,
        has: (wanted) =>
          sql`(${sql` OR `.join(
            sql`${context.expression} @@ ${planned(wanted)}`,
            ...referred.map((other) => referredCondition(other, wanted, context)),
          )})`,
        shortStart,
        hasUnrecorded: (words) => hasUnrecorded(words, settings, context),
      }
      return condition(query, target)
    },
  }
}

/**
 * A tsvector keeps 255 positions of a word, and none past 16,383. Only in a row that may have lost
 * some is the text itself read, and there the phrase is found as it is written.
 */
function hasUnrecorded(
  words: Phrase,
  { parts, fields, language }: TextSettings,
  { expression }: HelperContext,
): Fragment {
  const isFull = (config: Fragment): Fragment =>
    sql`ts_rank_cd('{1,1,1,1}', qbe_vector, ${foldedQuery(sql`to_tsquery(${config}, ${words.join(' | ')})`)}) >= 255`
  const size = sql` + `.join(fields.map((field) => sql`coalesce(octet_length(${field}::text), 0)`))
  // Usually the full word is a stop word, and the others still say where the phrase cannot be.
  const others = foldedQuery(sql`to_tsquery(${language}, ${words.join(' <-> ')})`)
  return sql`((
    SELECT ${isFull(language)}
      OR ${isFull(sql`'simple'`)} AND (numnode(${others}) = 0 OR qbe_vector @@ ${others})
      OR ${size} > 16000 AND qbe_vector::text LIKE '%16383%'
    FROM (SELECT ts_delete(${expression}, '') AS qbe_vector OFFSET 0) AS qbe_row
  ) AND ' ' || ${spelling(parts)} ~ ${` ${words.map(fold).join(' +')} `})`
}
