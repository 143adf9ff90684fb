import { sql } from '@qbe-kit/sql'
import type { Source } from '../connection/lease.ts'
import { DataError } from '../error.ts'
import { run } from '../statements/send.ts'
import type { Dumpers } from './dump.ts'
import { joinFields } from './fields.ts'
import type { Loaders } from './loaders.ts'

/** A type that `registerType` found. */
export interface RegisteredType {
  readonly oid: number
  readonly arrayOid: number
  /** An enum's labels, in order. Empty for other types. */
  readonly labels: readonly string[]
  /** A value's text form as this type. It turns an object into a composite, nested ones too. */
  readonly dump: (value: unknown) => string | null
}

interface Entry {
  readonly oid: number
  readonly arrayOid: number
  /** What an array, range or domain is made of. */
  readonly of: number
  readonly kind: 'array' | 'range' | 'domain' | 'composite' | 'json' | null
  readonly fields: [string, number][]
  readonly labels: string[]
}

// The named type first, then every type that it is built from.
const LOOKUP = sql`
  WITH RECURSIVE used(oid) AS (
    SELECT to_regtype(${sql.slot('name')})::oid
    UNION
    SELECT part FROM used JOIN pg_catalog.pg_type t USING (oid), LATERAL (
      VALUES (t.typelem), (t.typbasetype), (t.typarray)
      UNION ALL SELECT rngsubtype FROM pg_catalog.pg_range WHERE rngtypid = t.oid
      UNION ALL SELECT atttypid FROM pg_catalog.pg_attribute WHERE attrelid = t.typrelid AND attnum > 0
    ) parts(part))
  SELECT json_build_object(
    'oid', t.oid::int8,
    'arrayOid', t.typarray::int8,
    'of', coalesce(r.rngsubtype, nullif(t.typbasetype, 0), t.typelem)::int8,
    'kind', CASE
      WHEN t.typtype = 'd' THEN 'domain' WHEN t.typtype = 'r' THEN 'range'
      WHEN t.typtype = 'c' THEN 'composite' WHEN t.oid IN (114, 3802) THEN 'json'
      WHEN t.typinput = 'array_in'::regproc AND t.typdelim = ',' THEN 'array' END,
    'fields', ARRAY(
      SELECT json_build_array(attname, atttypid::int8) FROM pg_catalog.pg_attribute
      WHERE attrelid = t.typrelid AND attnum > 0 AND NOT attisdropped ORDER BY attnum),
    'labels', ARRAY(
      SELECT enumlabel FROM pg_catalog.pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder))
  FROM used JOIN pg_catalog.pg_type t USING (oid) LEFT JOIN pg_catalog.pg_range r ON rngtypid = t.oid
  ORDER BY t.oid <> to_regtype(${sql.slot('name')})::oid`

/** Replaces what only the type can explain, composites and JSON, by its text. */
function encode(value: unknown, oid: number, types: Map<number, Entry>, dumpers: Dumpers): unknown {
  const type = types.get(oid)
  if (!type || value === null) return value
  if (type.kind === 'json') return JSON.stringify(value)
  if (type.kind === 'domain') return encode(value, type.of, types, dumpers)
  if (type.kind === 'array' && Array.isArray(value)) {
    const nests = (item: unknown): boolean =>
      Array.isArray(item) && types.get(type.of)?.kind !== 'json'
    return value.map((item) => encode(item, nests(item) ? oid : type.of, types, dumpers))
  }
  if (type.kind !== 'composite' || typeof value !== 'object') return value
  const fields = type.fields.map(([name, fieldOid]) => {
    const field = (value as Record<string, unknown>)[name]
    if (field !== undefined) return dumpers.dumpText(encode(field, fieldOid, types, dumpers))
    throw new DataError('invalid_value', `The field "${name}" is undefined. Use null for NULL.`)
  })
  return `(${joinFields(fields)})`
}

export async function registerType(
  source: Source,
  { loaders, dumpers }: { loaders: Loaders; dumpers: Dumpers },
  name: string,
): Promise<RegisteredType> {
  const { rows } = await run(source, { text: LOOKUP.prepare().text, values: [name] })
  const entries = rows.map(([entry]) => JSON.parse(entry as string) as Entry)
  if (!entries[0]) throw new DataError('unknown_type', `The type "${name}" does not exist.`)
  for (const { oid, kind, of, fields } of entries) {
    if (kind === 'composite') loaders.describe(oid, { kind, fields })
    else if (kind !== null && kind !== 'json') loaders.describe(oid, { kind, of })
  }
  const { oid, arrayOid, labels } = entries[0]
  const types = new Map(entries.map((entry) => [entry.oid, entry]))
  const dump = (value: unknown): string | null =>
    dumpers.dumpText(encode(value, oid, types, dumpers))
  return { oid, arrayOid, labels, dump }
}
