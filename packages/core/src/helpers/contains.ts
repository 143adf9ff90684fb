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
const ANY_CHARACTER = '\u0001'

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
  const like = (text: Fragment, part: string): Fragment => {
    if (!options.unaccent) return sql`${text} ILIKE ${`%${escapeLike(part)}%`}`
    const escaped = sql`regexp_replace(${fold(sql`${part}`)}, E'[%_\\\\]', E'\\\\\\&', 'g')`
    return sql`${text} ILIKE '%' || translate(${escaped}, ${ANY_CHARACTER}, '_') || '%'`
  }

  return defineBuiltIn<string, never>((source) => ({
    expression: resolve(expression, source).text,
    where(value, context) {
      const text = fold(context.expression)
      if (!options.fuzzy) return like(text, value)
      const similar = sql`${fold(sql`${value}::text`)} <% ${text}`
      return sql.any([similar, ...[value, ...oneEditFrom(value)].map((part) => like(text, part))])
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

function escapeLike(text: string): string {
  return text.replace(/[%_\\]/g, '\\$&').replaceAll(ANY_CHARACTER, '_')
}

/** One slip in a short word spoils most of its trigrams, so similarity alone would miss it. */
function oneEditFrom(text: string): Set<string> {
  const letters = Array.from(text)
  const edits = new Set<string>()
  if (letters.length < 4 || letters.length > MAX_EDITED_LENGTH) return edits
  letters.forEach((letter, at) => {
    const edit = (removed: number, added: string): void => {
      edits.add(letters.slice(0, at).join('') + added + letters.slice(at + removed).join(''))
    }
    edit(2, (letters[at + 1] ?? '') + letter)
    if (letters.length >= MIN_KEPT_LETTERS) edit(0, ANY_CHARACTER)
    if (letters.length > MIN_KEPT_LETTERS) for (const added of ['', ANY_CHARACTER]) edit(1, added)
  })
  return edits
}
