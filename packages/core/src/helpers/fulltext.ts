import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import type { Criterion, Missing } from '../criteria/types.ts'
import { refuseHelper } from '../error.ts'
import { plainText } from '../expressions/as-text.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import type { UnaccentOptions } from '../expressions/unaccent.ts'
import { byWeight, isWeighted, type WeightedFields } from '../text-search/fields.ts'
import { configuration } from '../text-search/fulltext/configuration.ts'
import { headline } from '../text-search/fulltext/headline.ts'
import { rawQueries, webQueries, type Queries } from '../text-search/fulltext/queries.ts'
import { allText, spelling } from '../text-search/fulltext/spelling.ts'
import { tsqueryProblem } from '../text-search/fulltext/tsquery-syntax.ts'
import { UNSTORABLE } from '../values/clean-text.ts'
import { checkOptions } from './check-options.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { HelperSource } from './definition.ts'
import type { StorageOptions, ValueOptions } from './options.ts'

/** What `fulltext` takes. */
export interface FulltextOptions extends StorageOptions, UnaccentOptions {
  /** What D, C, B and A count for in the rank. Default 0.1, 0.2, 0.4, 1. */
  readonly weights?: readonly [d: number, c: number, b: number, a: number]
  /** Turns what was typed into `to_tsquery` syntax. */
  readonly parser?: (text: string) => string
  /** Default `websearch`: words, "phrases", `or` and `-`. */
  readonly syntax?: 'websearch' | 'tsquery'
  /** The last unquoted word also matches as the start of a word. */
  readonly prefix?: boolean
  /** The expression is a tsvector, not text. Default: unless it is a name or an accessor. */
  readonly vector?: boolean
  /** Return a highlighted excerpt with each hit: from the searched text, or from this one. */
  readonly snippet?: boolean | Expression
  /** Offer a correction when a query finds nothing. */
  readonly fuzzy?: boolean
}

/**
 * Full-text search, ordered by `ts_rank_cd`.
 *
 * @example
 * ```ts
 * import { fulltext } from '@qbe-kit/core'
 *
 * const text = fulltext({ A: 'title', D: 'body' }, 'english', { stored: true, snippet: true })
 * ```
 */
export function fulltext(
  expression: Expression | WeightedFields,
  config: string,
  options: Omit<ValueOptions, 'options'> & FulltextOptions = {},
): Helper<Criterion<string, Missing>, true> {
  const { parser, snippet, weights } = options
  const isRaw = parser !== undefined || options.syntax === 'tsquery'

  return defineBuiltIn<string>((source) => {
    checkOptions(source, options, 'weights parser syntax prefix vector snippet fuzzy')
    const refuse = (problem: string): never => refuseHelper(source, problem)
    if (typeof config !== 'string') refuse("needs a text search configuration, such as 'english'")
    if (weights && !weights.every((weight) => weight >= 0 && weight <= 1))
      refuse('needs weights from 0 to 1')
    const stemmed = configuration(config, options.unaccent)
    const simple = configuration('simple', options.unaccent)
    const fields = fieldsOf(expression, options.vector, source)
    if (fields.length === 0) refuse('needs a field under A, B, C or D')
    const texts = fields.filter(({ isVector }) => !isVector).map(({ value }) => value)
    const shown = snippet && snippet !== true ? [resolve(snippet, source).text] : texts.toReversed()
    if (snippet && shown.length === 0)
      refuse("searches a tsvector, so snippet must name the text, as in snippet: 'body'")

    const vectors = fields.map(({ value, isVector, weight }) => {
      const vector = isVector ? value : sql`to_tsvector(${stemmed.name}, ${value})`
      return weight ? sql`setweight(coalesce(${vector}, ''), ${sql.escape(weight)})` : vector
    })
    // A half-typed word can be longer than its stem, so the unstemmed words are kept as well.
    if (options.prefix && texts.length > 0)
      vectors.push(sql`strip(to_tsvector(${simple.name}, ${allText(texts)}))`)

    const queriesOf = (text: string): Queries =>
      isRaw
        ? rawQueries(parser?.(text) ?? text, stemmed.name)
        : webQueries(text, stemmed.name, options.prefix ? simple.name : undefined)
    // PostgreSQL reads the array again for every row, so its own default is left unsaid.
    const rankWeights = weights ? sql`${sql.escape(`{${weights.join(',')}}`)}, ` : sql``

    return {
      control: 'search',
      expression: sql`(${sql` || `.join(vectors)})`,
      expressionType: 'tsvector',
      verbatim: false,
      example: isRaw ? 'word' : 'words',
      costly: !options.stored && texts.length > 0,
      failsOn: texts.length > 0 ? 'long text' : undefined,
      requires: [...stemmed.requires, ...(options.prefix || options.fuzzy ? simple.requires : [])],
      prepare(value) {
        const text = String(value).replace(UNSTORABLE, ' ')
        const problem = isRaw ? problemWith(text, parser) : undefined
        return problem ? { problem } : { value: text }
      },
      where: (text, context) => sql`${context.expression} @@ ${queriesOf(text).match}`,
      missing: () => sql.all(fields.map(({ value }) => sql`${value} IS NULL`)),
      ranked: true,
      order(text, context) {
        const { match, loose } = queriesOf(text)
        const rank = (query: Fragment): Fragment =>
          sql`ts_rank_cd(${rankWeights}${context.expression}, ${query})`
        return loose ? sql`coalesce(nullif(${rank(match)}, 0::real), ${rank(loose)})` : rank(match)
      },
      index: (context) => ({ on: context.expression, using: 'gin' }),
      headline: snippet
        ? (typed) => headline(shown.map(plainText), stemmed.name, typed.map(queriesOf))
        : undefined,
      notices: (text) => [
        {
          code: 'stop_words',
          message:
            'The search has only stop words: words too common to look for, or no words at all.',
          when: sql`numnode(${queriesOf(text).words}) = 0`,
        },
      ],
      spelling: options.fuzzy
        ? (context) =>
            spelling(
              context.expression,
              [...new Set([...texts, ...shown])],
              stemmed.name,
              simple.name,
            )
        : undefined,
      ...options,
    }
  })
}

interface SearchedField {
  readonly value: Fragment
  readonly isVector: boolean
  readonly weight?: string
}

function fieldsOf(
  expression: Expression | WeightedFields,
  vector: boolean | undefined,
  source: HelperSource,
): SearchedField[] {
  if (!isWeighted(expression)) {
    const { kind, text } = resolve(expression, source)
    const isText = kind === 'json' || (kind === 'column' && !isFragment(expression))
    return [{ value: text, isVector: vector ?? !isText }]
  }
  return byWeight(expression, source).flatMap(({ weight, fields }) =>
    fields.map((value) => ({ value, isVector: vector ?? false, weight })),
  )
}

function problemWith(text: string, parser: FulltextOptions['parser']): string | undefined {
  try {
    return tsqueryProblem(parser?.(text) ?? text)
  } catch (error) {
    return error instanceof Error ? error.message : 'The query cannot be read.'
  }
}
