import { sql, type Fragment } from '@qbe-kit/sql'
import type { Criterion, Missing } from '../criteria/types.ts'
import { refuseDefinition } from '../error.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { byWeight, isWeighted, type WeightedFields } from '../text-search/fields.ts'
import { foldedQuery } from '../text-search/query/tsquery.ts'
import { readSynonyms } from '../text-search/query/synonyms.ts'
import { wantedTerms } from '../text-search/query/tree.ts'
import { refer } from '../text-search/referred.ts'
import { searchedText } from '../text-search/searched-text.ts'
import { storedVector } from '../text-search/words/stored-vector.ts'
import { inlineVector, type Vector } from '../text-search/words/vector.ts'
import { UNSTORABLE } from '../values/clean-text.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { LabelOptions, StorageOptions } from './options.ts'
import { bareName } from '../registry/table.ts'
import { wordsTable, wordsOfRow } from '../text-search/words/words-table.ts'

/** What `textSearch` takes. To hold `stored: 'table'`, write `TextSearchOptions<'table'>`. */
export interface TextSearchOptions<Stored extends boolean | 'table' = boolean>
  extends LabelOptions, Omit<StorageOptions, 'stored'> {
  /** Keep each row's words: in a `'table'` that `qbe apply` fills online, or `true` in a generated column. */
  readonly stored?: Stored
  /** `false`: the last word must be whole. */
  readonly prefix?: boolean
  /** `false`: typos are not corrected. */
  readonly fuzzy?: boolean
  /** `false`: every word is always required. */
  readonly relax?: boolean
  /** `false` for no snippet, or the text to take it from. Default: the searched text. */
  readonly snippet?: boolean | Expression
  /** Groups of words or phrases that find each other. */
  readonly synonyms?: readonly (readonly string[])[]
  /** A number that scales a row's score, such as `1 + ln(1 + sales)`. Null counts as 1. */
  readonly boost?: Expression
  /** Names of `reference` helpers whose text also counts as the row's. */
  readonly references?: readonly string[]
}

/** The planner's statistics then know how common some 3,000 lexemes are. */
const STATISTICS_TARGET = 300

/** Normalizing makes 18 characters of some single ones, which would get round the limit on length. */
function withinGrowth(text: string): string {
  const [grown, most] = [text.normalize('NFKC'), 2 * text.length + 100]
  return grown.length > most ? grown.slice(0, most).replace(UNSTORABLE, '') : text
}

/**
 * A search box for people. It splits words at punctuation, ignores case and accents, completes the
 * last word, forgives typos, ranks by BM25 and marks the matches. `stored: 'table'` makes it fast.
 *
 * @example
 * ```ts
 * import { textSearch } from '@qbe-kit/core'
 *
 * const text = textSearch({ A: 'title', D: 'body' }, 'english', { stored: 'table' })
 * ```
 */
export function textSearch(
  fields: Expression | WeightedFields,
  language: string,
  options: TextSearchOptions<boolean | 'table'> = {},
): Helper<Criterion<string, Missing>, true> {
  const {
    prefix,
    fuzzy,
    relax,
    snippet,
    synonyms = [],
    boost,
    references = [],
    stored,
    ...rest
  } = options

  return defineBuiltIn<string>((source) => {
    const refuse = (problem: string): never =>
      refuseDefinition(`The helper "${source.name}" ${problem}.`)
    checkOptions(source, options, 'prefix fuzzy relax snippet synonyms boost references')
    if (typeof language !== 'string') refuse("needs a language, such as 'english' or 'simple'")
    if (!Array.isArray(synonyms) || !synonyms.every(Array.isArray))
      refuse("needs its synonyms in groups, as in [['sofa', 'couch']]")
    const parts = byWeight(isWeighted(fields) ? fields : { A: fields }, source)
    if (parts.length === 0) refuse('needs a field under A, B, C or D')

    const config = sql.escape(language)
    const computed = stored ? storedVector(parts, config) : undefined
    const vector: Vector = computed ?? inlineVector(parts, config)
    const { table, key } = source
    const isInTable = stored === 'table' && computed !== undefined
    if (isInTable && !(table && key))
      refuse("needs its registry's table and key for stored: 'table'")
    if (isInTable && options.index === false)
      refuse("cannot have stored: 'table' without its index")
    const sources = Object.values<Expression | readonly Expression[] | undefined>(
      isWeighted(fields) ? fields : { A: fields },
    ).flatMap((field) => field ?? [])
    const words =
      isInTable && table && key
        ? wordsTable({
            table,
            key,
            language,
            vector: computed,
            fields: sources.map((field) => resolve(field, source)),
          })
        : undefined
    const vectorOf = (name: Fragment): Required<Vector> =>
      inlineVector([{ weight: 'A', fields: [name] }], config)
    const referred = references.map((name) => {
      const { helpers = {} } = source
      const other = name !== source.name && Object.hasOwn(helpers, name) ? helpers[name] : undefined
      const { reference, expression } = other?.define({ name, document: source.document }) ?? {}
      if (!reference || !expression)
        return refuse(`has "${name}" in references, which is no reference`)
      return refer(reference, expression, (name) => vectorOf(name).expression)
    })
    const all = parts.flatMap((part) => part.fields)
    const title = parts[0]?.weight === 'A' ? all[0] : undefined
    const others = parts
      .toReversed()
      .flatMap((part) => part.fields.filter((field) => field !== title))
    const text = searchedText({
      parts,
      language: config,
      title,
      fields: all,
      excerpted:
        snippet === false
          ? []
          : snippet && snippet !== true
            ? [resolve(snippet, source).text]
            : others.length > 0
              ? others
              : all,
      boost: boost === undefined ? undefined : resolve(boost, source).text,
      synonyms: readSynonyms(synonyms),
      referred,
      completes: prefix ?? true,
      corrects: fuzzy ?? true,
      relaxes: relax ?? true,
      wordsTable: words,
      isStored: Boolean(stored),
      hasLevels: Boolean(stored) && options.index !== false,
    })

    return {
      control: 'search',
      text,
      expression: words
        ? wordsOfRow(words, sql.identifier(bareName(words.table)))
        : vector.expression,
      stored: Boolean(stored) && !words,
      requires: [
        ...(stored || options.index !== false ? vector.requires : []),
        ...referred.flatMap(({ reference }) => vectorOf(reference.text).requires),
      ],
      expressionType: 'tsvector',
      verbatim: false,
      example: 'words',
      weighsWords: true,
      costly: !stored,
      prepare: (value) => ({ value: withinGrowth(String(value).replace(UNSTORABLE, ' ')) }),
      where: (typed, context) => text.where(text.parse(typed), context),
      missing: () => sql.all(all.map((field) => sql`${field} IS NULL`)),
      ranked: true,
      // For qbe.orderBy(), which has no statistics. A server ranks by BM25.
      order(typed, { expression }) {
        const words = wantedTerms(text.parse(typed)).flatMap((term) => term.words)
        const any = words.join(' | ')
        const query = foldedQuery(
          sql`to_tsquery('simple', ${any}) || to_tsquery(${config}, ${any})`,
        )
        return sql`ts_rank(${expression}, ${query}, 1)`
      },
      index: (context) => [
        ...(words
          ? []
          : [
              {
                on: vector.indexed ?? context.expression,
                using: 'gin' as const,
                statistics: STATISTICS_TARGET,
              },
            ]),
        ...referred.map(({ reference }) => ({
          table: reference.table,
          on: vectorOf(reference.text).indexed,
          using: 'gin' as const,
        })),
      ],
      ...rest,
    }
  })
}
