import { sql, type Fragment } from '@qbe-kit/sql'
import type { Requirement } from '../helpers/definition.ts'

export const UNACCENT_EXTENSION: Requirement = { extension: 'unaccent' }

/** `unaccent()` is not immutable, so it cannot be indexed. A RETURN body needs no search path. */
export const UNACCENT_REQUIREMENTS: readonly Requirement[] = [
  UNACCENT_EXTENSION,
  {
    function: 'qbe_unaccent',
    definition:
      '(text) RETURNS text LANGUAGE sql ' +
      "IMMUTABLE STRICT PARALLEL SAFE RETURN unaccent('unaccent'::regdictionary, $1)",
  },
]

/** What a helper takes when it can ignore accents. */
export interface UnaccentOptions {
  /** `cafe` finds `café`, and the other way round. Needs `setupSql()`. */
  readonly unaccent?: boolean
}

export function folding({ unaccent }: UnaccentOptions): (text: Fragment) => Fragment {
  return (text) => (unaccent ? sql`qbe_unaccent(${text})` : text)
}
