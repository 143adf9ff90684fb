import { sql, type Fragment } from '@qbe-kit/sql'
import type { Criterion, Missing } from '../criteria/types.ts'
import { resolve, type Expression } from '../expressions/resolve.ts'
import { folding, UNACCENT_SETUP, type UnaccentOptions } from '../expressions/unaccent.ts'
import { defineBuiltIn, type Helper } from './define-helper.ts'
import type { FacetOptions, StorageOptions, ValueOptions } from './options.ts'

/** What `contains` takes. */
export interface ContainsOptions
  extends Pick<FacetOptions, 'suggest'>, StorageOptions, UnaccentOptions {
  /** Forgive typos. Needs `setupSql()`. */
  readonly fuzzy?: boolean
}

/** A B-tree refuses long text, so the order looks no further than this many characters. */
const SORTED_LENGTH = sql`256`
const MAX_EDITED_LENGTH = 24
/** A pattern with fewer letters finds too much, and may hold no trigram for the index. */
const MIN_KEPT_LETTERS = 5
const CONTROLS = Array.from({ length: MAX_EDITED_LENGTH + 2 }, (_, at) =>
  String.fromCharCode(at + 1),
)

/** Pieces of text with any one character between them. */
type Pattern = readonly string[]

/**
 * Case-insensitive substring, on a trigram index.
 *
 * @example
 * ```ts
 * import { contains } from '@qbe-kit/core'
 *
 * const title = contains('title', { fuzzy: true, unaccent: true })
 * ```
 */
export function contains<Value = string>(
  expression: Expression,
  options: Omit<ValueOptions<Value>, 'options'> & ContainsOptions = {},
): Helper<Criterion<string, Missing>, true> {
  const fold = folding(options)
  const sorted = (text: Fragment): Fragment => sql`left(${text}, ${SORTED_LENGTH})`
  // Escaped last, since unaccent can itself make a wildcard: ％ becomes %.
  const escaped = (text: string): Fragment =>
    sql`regexp_replace(${fold(sql`${text}::text`)}, E'[%_\\\\]', E'\\\\\\&', 'g')`

  /** One parameter holds all the patterns, parted by two control characters that the text lacks. */
  function nearPatterns(text: string): Fragment {
    const edits = oneEditFrom(text)
    if (edits.length === 0) return sql`ARRAY['%' || ${escaped(text)} || '%']`
    const [gap = '', end = ''] = CONTROLS.filter((control) => !text.includes(control))
    const joined = escaped([[text], ...edits].map((pieces) => pieces.join(gap)).join(end))
    return sql`string_to_array('%' || replace(replace(${joined}, ${gap}, '_'), ${end}, ${`%${end}%`}) || '%', ${end})`
  }

  return defineBuiltIn<string>((source) => ({
    expression: resolve(expression, source).text,
    where(value, context) {
      const text = fold(context.expression)
      if (!options.fuzzy) return sql`${text} ILIKE '%' || ${escaped(value)} || '%'`
      return sql`${text} ILIKE ANY(${nearPatterns(value)}) OR ${fold(sql`${value}::text`)} <% ${text}`
    },
    order: (_, context) => sorted(context.expression),
    index: (context) => [
      { on: fold(context.expression), using: 'gin', operatorClass: 'gin_trgm_ops' },
      { on: sorted(context.expression) },
    ],
    setup: ['CREATE EXTENSION IF NOT EXISTS pg_trgm', ...(options.unaccent ? UNACCENT_SETUP : [])],
    costly: options.fuzzy,
    fold,
    ...options,
  }))
}

/** One slip in a short word spoils most of its trigrams, so similarity alone would miss it. */
function oneEditFrom(text: string): Pattern[] {
  const letters = Array.from(text)
  if (letters.length < 4 || letters.length > MAX_EDITED_LENGTH) return []
  const from = (at: number): string => letters.slice(at).join('')
  return letters.flatMap((letter, at) => {
    const before = letters.slice(0, at).join('')
    const edits = [[before + (letters[at + 1] ?? '') + letter + from(at + 2)]]
    if (letters.length >= MIN_KEPT_LETTERS) edits.push([before, from(at)])
    if (letters.length > MIN_KEPT_LETTERS)
      edits.push([before + from(at + 1)], [before, from(at + 1)])
    return edits
  })
}
