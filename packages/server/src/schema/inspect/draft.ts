import type { Queryable } from '@qbe-kit/pg'
import { requireRelation, type Relation } from '../catalog.ts'
import { chooseForColumn, chooseForProperty, type Choice } from './choose-helper.ts'
import { inspectColumns, isJson, isText, type Column } from './columns.ts'
import { findKey, readForeignKeys, type ForeignKey, type Key } from './keys.ts'
import { readProfiles, sampleOf, type Profile } from './sample.ts'

export interface DraftHelper extends Choice {
  readonly column: Column
  /** The keys that lead to a JSON property. Empty for the column itself. */
  readonly path: readonly string[]
}

/** A registry to write for a table. */
export interface Draft {
  readonly relation: Relation
  readonly key: Key
  readonly document: string | undefined
  readonly helpers: DraftHelper[]
  readonly relations: { readonly foreignKey: ForeignKey; readonly target: Draft }[]
  /** What has no helper, and why. */
  readonly omitted: string[]
}

/** Objects used as maps have no end of keys. */
const MAX_PROPERTIES = 50
/** Whoever can filter on a value can work it out. */
const SECRET = /passw(or)?d|secret|(^|_)salt$|token$|(api|private)_?key/i

/** With a registry for each table that it refers to, but not for those that they refer to. */
export async function draftRegistry(db: Queryable, relation: Relation): Promise<Draft> {
  const draft = await draftTable(db, relation)
  const targets = new Map<number, Draft>()
  for (const foreignKey of await readForeignKeys(db, relation)) {
    const other = await requireRelation(db, foreignKey.table)
    const target = targets.get(other.oid) ?? (await draftTable(db, other))
    targets.set(other.oid, target)
    draft.relations.push({ foreignKey, target })
  }
  return draft
}

async function draftTable(db: Queryable, relation: Relation): Promise<Draft> {
  const columns = await inspectColumns(db, relation)
  const sample = await sampleOf(db, relation)
  const draft: Draft = {
    relation,
    key: await findKey(db, relation, columns, sample),
    document: columns.find((column) => isJson(column) && column.type === 'jsonb')?.name,
    helpers: [],
    relations: [],
    omitted: [],
  }
  for (const column of columns) {
    const isSampled = isJson(column) || (isText(column) && !column.isArray)
    const profiles = isSampled ? await readProfiles(db, sample, column.name) : []
    if (isJson(column)) addProperties(draft, column, profiles)
    else add(draft, column, [], chooseForColumn(column, profiles[0]))
  }
  return draft
}

function addProperties(draft: Draft, column: Column, profiles: Profile[]): void {
  const properties = profiles
    .filter(({ objects, total }) => objects <= total / 2)
    .map((profile) => ({ path: profile.path, choice: chooseForProperty(profile) }))
  if (properties.length === 0)
    draft.omitted.push(`${column.name}: no properties in the sampled rows`)
  const common = properties.slice(0, MAX_PROPERTIES)
  common.sort((a, b) => (a.path.join('.') < b.path.join('.') ? -1 : 1))
  for (const { path, choice } of common) {
    const isArray = choice?.helper === 'textArray'
    const usable = isArray ? column.type === 'jsonb' : path.length > 0
    add(draft, column, path, usable ? choice : undefined)
  }
  if (properties.length > common.length) {
    draft.omitted.push(`${column.name}: ${properties.length - common.length} rarer properties`)
  }
}

function add(draft: Draft, column: Column, path: string[], choice: Choice | undefined): void {
  const names = [column.name, ...path]
  const omit = (reason: string): void => void draft.omitted.push(`${names.join('.')}: ${reason}`)
  if (names.some((name) => SECRET.test(name))) omit('it may be a secret')
  else if (choice) draft.helpers.push({ ...choice, column, path })
  else omit(`no built-in helper suits ${isJson(column) ? 'its values' : column.declared}`)
}
