import { sql, type Fragment } from '@qbe-kit/sql'

/** What a helper takes when it sorts by text. */
export interface NaturalOrderOptions {
  /** Sort as people do, whatever the database's collation: `bog`, `Cove`, `doc2`, `doc10`. */
  readonly naturalOrder?: boolean
}

/** Numbers are padded to 20 digits, so that ICU's root collation will do and none has to be made. */
export function naturalKey(value: Fragment): Fragment {
  const padded = sql`regexp_replace(left(${value}::text, 256) COLLATE "C", '[0-9]+', E'0000000000000000000\\&', 'g')`
  return sql`(left(regexp_replace(${padded}, '0*([0-9]{20})', E'\\1', 'g'), 512) COLLATE "und-x-icu")`
}
