import { sql, type Fragment } from '@qbe-kit/sql'
import type { HelperContext } from '../helpers/definition.ts'
import { condition, type Target } from './query/condition.ts'
import { parseText } from './query/parse.ts'
import { withSynonyms, type Synonyms } from './query/synonyms.ts'
import { wantedTerms, type Term, type TextQuery } from './query/tree.ts'
import { referredCondition, referredRows, type Referred, type ReferredRows } from './referred.ts'
import { impact, levelPrefix, LEVELS, type Occurrences } from './words/impact.ts'
import { compoundParts, findEmoji, fold, normalized, splitWords, type Word } from './words/split.ts'
import { type Part } from './words/vector.ts'
import { rowTest } from './row-test.ts'
import { EMOJI } from './words/characters.ts'
import { type WordsTable, lookUpWords, wordsOfRow } from './words/words-table.ts'
import { asWritten, foldingFor } from './query/tsquery.ts'

/** How text is taken apart and weighed. It is the same for every `textSearch`. */
export interface TextAnalysis {
  readonly normalized: (text: string) => string
  readonly splitWords: (text: string) => Word[]
  readonly compoundParts: (word: string) => string[]
  readonly fold: (word: string) => string
  /** The text of a tsquery for a word as it is written, and not for others of its stem. */
  readonly asWritten: (word: string) => string
  readonly findEmoji: (text: string) => Word[]
  /** The pattern for one emoji, for PostgreSQL too. */
  readonly emoji: string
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
  /** With `stored: 'table'`. */
  readonly wordsTable?: WordsTable
  /** Words are the same, for synonyms, when `root` gives the same for them. */
  readonly parse: (typed: string, root?: (word: string) => string) => TextQuery
  /** `planned` may wrap each tsquery, to keep it from the planner. */
  readonly where: (
    query: TextQuery,
    context: HelperContext,
    planned?: (query: Fragment) => Fragment,
  ) => Fragment
  /** The same, with each look-up of a tsquery in the index written by the caller. Not with references. */
  readonly whereBy: (
    query: TextQuery,
    context: HelperContext,
    lookUp: (query: Fragment) => Fragment,
  ) => Fragment
  /** The same, as a test of the vector that `context.expression` gives. No index serves it. */
  readonly test: (query: TextQuery, context: HelperContext) => Fragment
  /** The row's own words match a tsquery, in the form that their index serves. */
  readonly has: (query: Fragment, context: HelperContext) => Fragment
  readonly referredRows: (anyWord: Fragment, context: HelperContext) => ReferredRows
}

/** What differs between helpers. */
export interface TextSettings extends Omit<
  SearchedText,
  'analysis' | 'parse' | 'where' | 'whereBy' | 'test' | 'has' | 'referredRows'
> {
  readonly parts: readonly Part[]
  readonly completes: boolean
  readonly isStored: boolean
}

const analysis: TextAnalysis = {
  normalized,
  splitWords,
  compoundParts,
  fold,
  asWritten,
  findEmoji,
  emoji: EMOJI,
  wantedTerms,
  impact,
  levels: LEVELS.map((least, level) => ({ least, prefix: levelPrefix(level) })),
}

export function searchedText(settings: TextSettings): SearchedText {
  const { parts, completes, isStored, ...shared } = settings
  const { language, referred, title, synonyms, wordsTable } = shared

  function shortStart(letters: string): Fragment {
    const start = fold(letters)
    // A referred row's vector has no such lexemes.
    const isListed = title && isStored && referred.length === 0 && Array.from(start).length <= 2
    return isListed
      ? sql`${`^${start}`}::tsquery`
      : sql`to_tsquery('simple', ${`${letters}:*${title ? 'A' : ''}`})`
  }

  const targetOf = (query: TextQuery): Target => ({
    language,
    shortStart,
    isSplit: referred.length > 0,
    fold: foldingFor(language, query),
  })
  const test: SearchedText['test'] = (query, context) =>
    rowTest(query, targetOf(query), settings, context)
  function lookUp(
    query: Fragment,
    context: HelperContext,
    others: readonly Referred[],
    unless?: Fragment,
  ): Fragment {
    if (wordsTable) return lookUpWords(wordsTable, others, query, context, unless)
    const refers = others.map((other) => referredCondition(other, query, context))
    return sql`(${sql` OR `.join([...(unless ? [unless] : []), sql`${context.expression} @@ ${query}`, ...refers])})`
  }

  return {
    ...shared,
    analysis,
    parse: (typed, root = fold) =>
      withSynonyms(
        parseText(typed, { completes, hasEmoji: wordsTable !== undefined }),
        synonyms,
        root,
      ),
    where(query, context, planned = (wanted) => wanted) {
      // The enclosing query may know the table by an alias.
      const expression = wordsTable ? wordsOfRow(wordsTable, context.table) : context.expression
      return condition(
        query,
        targetOf(query),
        (wanted, unless) => lookUp(planned(wanted), context, referred, unless),
        () => test(query, { ...context, expression }),
      )
    },
    whereBy: (query, context, own) =>
      condition(query, targetOf(query), own, () => test(query, context)),
    test,
    has: (query, context) => lookUp(query, context, []),
    referredRows: (anyWord, context) => referredRows(referred, anyWord, context),
  }
}
