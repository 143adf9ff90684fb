import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Relation } from '../catalog.ts'
import { inspectColumns, isJson, isText, type Column } from './columns.ts'
import { readProfiles, sampleOf, type Profile } from './sample.ts'
import { inWords } from './words.ts'

/** A column, or a property of a JSON column. */
export interface Value {
  readonly column: Column
  /** The keys that lead to a JSON property. Empty for the column itself. */
  readonly path: readonly string[]
  /** Its own name, in words. */
  readonly words: string
  readonly isText: boolean
  /** Undefined if no sampled row has it. */
  readonly profile: Profile | undefined
}

/** A table with what its sampled rows show. */
export interface Table {
  readonly relation: Relation
  readonly columns: readonly Column[]
  readonly sample: Fragment
  readonly sampled: number
  /** An estimate, where there are more than were sampled. */
  readonly rows: number
  readonly values: readonly Value[]
  /** What was passed over, and why. */
  readonly omitted: readonly string[]
}

/** Objects used as maps have no end of keys. */
const MAX_PROPERTIES = 50
/** Whoever can filter on a value can work it out. */
const SECRET =
  /pass ?(w(or)?d|phrase|code)|secret(?!ar)|(^| )(salt|otp|totp|ssn|pin|cvv|iban|pwd)( |$)|token$|(api|private|access) ?key|(backup|recovery|reset|verification) codes?|card number/
const PROFILED = /^(int[248]|numeric|float[48]|bool|uuid|date|timestamp(tz)?|jsonb?)$/

/** With `textOnly`, just enough to name its rows. */
export async function inspectTable(
  db: Queryable,
  relation: Relation,
  textOnly = false,
): Promise<Table> {
  const columns = await inspectColumns(db, relation)
  const sample = await sampleOf(db, relation)
  const size = await db.one<{ sampled: number; rows: number }>(sql`
    SELECT sampled, greatest(sampled, reltuples)::float8 AS rows
    FROM pg_class, (SELECT count(*)::int AS sampled FROM ${sample}) AS counted
    WHERE oid = ${relation.oid}`)
  const [values, omitted]: [Value[], string[]] = [[], []]
  for (const column of columns) {
    if (textOnly && !isText(column)) continue
    if (SECRET.test(inWords(column.name))) {
      omitted.push(`${column.name}: it may be a secret`)
      continue
    }
    const isProfiled = isText(column) || column.labels !== null || PROFILED.test(column.type)
    const profiles = isProfiled ? await readProfiles(db, sample, column.name) : []
    if (isJson(column)) values.push(...propertiesOf(column, profiles, omitted))
    else values.push(valueOf(column, [], isText(column) && !column.isArray, profiles[0]))
  }
  return { relation, columns, sample, ...size, values, omitted }
}

function valueOf(column: Column, path: string[], isText: boolean, profile?: Profile): Value {
  return { column, path, words: inWords(path.at(-1) ?? column.name), isText, profile }
}

function propertiesOf(column: Column, profiles: Profile[], omitted: string[]): Value[] {
  const leaves = profiles.filter(({ objects, total }) => objects <= total / 2)
  if (leaves.length === 0) omitted.push(`${column.name}: no properties in the sampled rows`)
  if (leaves.length > MAX_PROPERTIES) {
    omitted.push(`${column.name}: ${leaves.length - MAX_PROPERTIES} rarer properties`)
  }
  return leaves
    .slice(0, MAX_PROPERTIES)
    .sort((a, b) => (a.path.join('.') < b.path.join('.') ? -1 : 1))
    .flatMap((profile) => {
      const { path, strings, dates, timestamps, uuids, total } = profile
      if (path.some((key) => SECRET.test(inWords(key)))) {
        omitted.push(`${[column.name, ...path].join('.')}: it may be a secret`)
        return []
      }
      const isText = path.length > 0 && strings - dates - timestamps - uuids > total / 2
      return [valueOf(column, path, isText, profile)]
    })
}

/** What core takes for a name, and not for SQL. */
const BARE_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u

const steps = (path: readonly string[]): string[] =>
  path.map((key) => `'${key.replaceAll("'", "''")}'`)

/** As a helper takes it. */
export function expressionOf({ column, path }: Pick<Value, 'column' | 'path'>): string {
  if (path.length > 0) return [column.nameSql, ...steps(path)].join('->')
  return BARE_NAME.test(column.name) ? column.name : sql.identifier(column.name).inline()
}

/** As SQL takes it. A property is text. */
export function sqlOf({ column, path }: Value): string {
  const keys = steps(path)
  const last = keys.pop()
  return last === undefined ? column.nameSql : `(${[column.nameSql, ...keys].join('->')}->>${last})`
}
