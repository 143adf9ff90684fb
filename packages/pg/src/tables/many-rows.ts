import { sql, type Fragment } from '@qbe-kit/sql'
import { DataError } from '../error.ts'
import type { ObjectRow } from '../rows/factories.ts'
import { inlined, listOf, type Column, type Model } from './model.ts'
import { onConflict, select } from './one-row.ts'
import { declaredType, isNumbered, RowSet, unboundedType } from './row-set.ts'

/** `DEFAULT` cannot be written inside a `SELECT`. */
function defaultOf(model: Model, column: Column): Fragment {
  if (isNumbered(column)) {
    return inlined(
      sql`nextval(pg_get_serial_sequence(${model.identifier.inline()}, ${column.name}))`,
    )
  }
  if (!column.default) return sql.NULL
  return sql`(${inlined(column.default)})::${sql.typeName(unboundedType(column))}`
}

function insertFrom(model: Model, set: RowSet): Fragment {
  const { columns, source } = set
  if (columns.length === 0) return sql`INSERT INTO ${model.identifier} SELECT FROM ${source}`
  const values = sql.list(columns.map((column) => set.valueOr(column, defaultOf(model, column))))
  return sql`INSERT INTO ${model.identifier} (${listOf(columns)}) SELECT ${values} FROM ${source}`
}

export function insertMany(model: Model, rows: Iterable<ObjectRow>): Fragment {
  return insertFrom(model, new RowSet(model, [...rows]))
}

export function upsertMany(model: Model, rows: Iterable<ObjectRow>): Fragment {
  const set = new RowSet(model, [...rows])
  const keyText = (valueOf: (column: Column) => Fragment): Fragment => {
    const typed = model.key.map((key) => sql`(${valueOf(key)})::${sql.typeName(declaredType(key))}`)
    return sql`ROW(${sql.list(typed)})::text`
  }
  const excluded = (column: Column): Fragment => sql`EXCLUDED.${column.identifier}`
  const givenKey = (key: Column): Fragment =>
    set.columns.includes(key) ? set.valueOr(key, fallback(key)) : fallback(key)
  const fallback = (key: Column): Fragment => (isNumbered(key) ? sql.NULL : defaultOf(model, key))

  // EXCLUDED cannot tell a default from a given value, so the rows that gave one are looked up
  // by key. A JSON object is searched in logarithmic time at any size, which IN does not promise.
  const valueOf = (column: Column): Fragment => {
    const isGiven = set.isGiven(column)
    if (!isGiven || model.key.includes(column)) return excluded(column)
    const givers = sql`SELECT jsonb_object_agg(${keyText(givenKey)}, TRUE) FROM ${set.source} WHERE ${isGiven}`
    const wasGiven = sql`(${givers}) ? ${keyText(excluded)}`
    const stored = sql`${model.identifier}.${column.identifier}`
    return sql`CASE WHEN ${wasGiven} THEN ${excluded(column)} ELSE ${stored} END`
  }
  return sql`${insertFrom(model, set)} ${onConflict(model, set.columns, valueOf)}`
}

/** PostgreSQL would apply either one of two changes to a row, and say nothing. */
function checkKeys(model: Model, rows: readonly ObjectRow[]): void {
  const seen = new Set<string>()
  rows.forEach((row, at) => {
    const values = Object.values(model.keyOf(row, true))
    if (values.some((value) => typeof value === 'object' && !(value instanceof Date))) return
    const key = JSON.stringify(
      values.map((value) => (value instanceof Date ? value : String(value))),
    )
    if (seen.has(key)) throw new DataError('invalid_value', `Row ${at + 1} repeats the key ${key}.`)
    seen.add(key)
  })
}

export function updateMany(model: Model, given: Iterable<ObjectRow>): Fragment {
  const rows = [...given]
  checkKeys(model, rows)
  const set = new RowSet(model, rows, model.key)
  const old = (column: Column): Fragment => sql`old_row.${column.identifier}`
  const others = set.columns.filter((column) => !model.key.includes(column))
  if (others.length === 0 && rows.length > 0) {
    throw new DataError('invalid_argument', 'An update needs a change.')
  }
  const changes = (rows.length > 0 ? others : model.key).map(
    (column) => sql`${column.identifier} = ${set.valueOr(column, old(column))}`,
  )
  const isSameKey = sql.all(model.key.map((column) => sql`${old(column)} = ${set.value(column)}`))
  return sql`UPDATE ${model.identifier} AS old_row SET ${sql.list(changes)} FROM ${set.source} WHERE ${isSameKey}`
}

function hasKeyIn(model: Model, keys: Iterable<unknown>): Fragment {
  const set = new RowSet(
    model,
    Array.from(keys, (key) => model.keyOf(key)),
    model.key,
  )
  const values = sql.list(model.key.map((column) => set.value(column)))
  return sql`(${listOf(model.key)}) IN (SELECT ${values} FROM ${set.source})`
}

export function getMany(model: Model, keys: Iterable<unknown>): Fragment {
  return select(model, hasKeyIn(model, keys))
}

export function deleteMany(model: Model, keys: Iterable<unknown>): Fragment {
  return sql`DELETE FROM ${model.identifier} WHERE ${hasKeyIn(model, keys)}`
}
