import type { Field, Qbe, TableName } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { readHeirs, requireRelation, type Relation } from './catalog.ts'
import { claimOf, digest, NO_HELPER, type NamedRegistry } from './mark.ts'

/** An index or a generated column that some helpers need. */
export interface Need {
  readonly name: string
  readonly definition: string
  readonly tuning?: string
  /** The statements for the functions that it calls whose names hold their hash, by name. */
  readonly functions?: ReadonlyMap<string, string>
  readonly helpers: string[]
  readonly claims: string[]
}

export interface TableNeeds {
  readonly relation: Relation
  readonly columns: Need[]
  readonly indexes: Need[]
  /** It is here only because it inherits from a searched table, whose columns it has. */
  readonly isHeir?: boolean
}

/** A helper with its registry. One inside a relation has a dotted path. */
export interface PlacedField {
  readonly path: string
  readonly field: Field
  readonly qbe: Qbe
}

export function placedFields(qbe: Qbe, prefix = ''): PlacedField[] {
  return [...qbe.fields].flatMap(([name, field]) => {
    const { nested } = field.definition
    const path = prefix + name
    return [{ path, field, qbe }, ...(nested ? placedFields(nested, `${path}.`) : [])]
  })
}

export function setupOf(registries: readonly NamedRegistry[]): string[] {
  const steps = registries.flatMap(({ qbe }) => qbe.ddl())
  return [...new Set(steps.filter(({ kind }) => kind === 'setup').map((step) => step.sql))]
}

function functionsIn(definition: string, setup: readonly string[]): Map<string, string> {
  const named = setup.map(
    (text) => [/FUNCTION (qbe_\w+_[\da-f]{8})\(/.exec(text)?.[1] ?? '', text] as const,
  )
  return new Map(named.filter(([name]) => name !== '' && definition.includes(name)))
}

/** What the registries need, by table. A table that they search is listed even if it needs nothing. */
export async function readNeeds(
  db: Queryable,
  registries: readonly NamedRegistry[],
): Promise<TableNeeds[]> {
  const tables = new Map<number, TableNeeds>()
  const setup = setupOf(registries)
  async function needsOf(table: TableName): Promise<TableNeeds> {
    const relation = await requireRelation(db, table)
    const needs = tables.get(relation.oid) ?? { relation, columns: [], indexes: [] }
    tables.set(relation.oid, needs)
    return needs
  }

  for (const registry of registries) {
    const { qbe } = registry
    const searched = [qbe, ...placedFields(qbe).map((placed) => placed.qbe)]
    for (const table of new Set(searched.map((each) => each.table))) await needsOf(table)
    for (const step of qbe.ddl()) {
      if (step.kind === 'setup') continue
      const { name, definition, tuning, helpers } = step
      const list = (await needsOf(step.table))[step.kind === 'index' ? 'indexes' : 'columns']
      const need = list.find((other) => other.name === name) ?? {
        name,
        definition,
        tuning,
        functions: functionsIn(definition, setup),
        helpers: [],
        claims: [],
      }
      if (!list.includes(need)) list.push(need)
      const outermost = helpers.filter((helper) => !helper.includes('.'))
      need.helpers.push(...helpers.filter((helper) => !need.helpers.includes(helper)))
      for (const helper of outermost.length > 0 ? outermost : [NO_HELPER]) {
        need.claims.push(claimOf(registry, helper))
      }
    }
  }
  for (const { relation, indexes } of [...tables.values()]) {
    for (const heir of relation.kind === 'table' ? await readHeirs(db, relation) : []) {
      const needs = tables.get(heir.oid) ?? {
        relation: heir,
        columns: [],
        indexes: [],
        isHeir: true,
      }
      needs.indexes.push(...indexes.map((need) => inherited(need, heir)))
      tables.set(heir.oid, needs)
    }
  }
  return [...tables.values()]
}

/** The same index for a child table, under a name of its own. */
function inherited(need: Need, heir: Relation): Need {
  const name = `${need.name.slice(0, -8)}${digest(need.name + heir.name).slice(0, 8)}`
  const index = sql.identifier(heir.schema, name).inline()
  const tuning = need.tuning?.replace(/(?<=^ALTER INDEX ).*(?= ALTER COLUMN)/s, () => index)
  return { ...need, name, tuning }
}

/** Who needs it, for a message. A relation is left out where a helper inside it is named. */
export function helpersOf({ helpers }: Pick<Need, 'helpers'>): string[] {
  return helpers.filter((helper) => !helpers.some((other) => other.startsWith(`${helper}.`)))
}

export const purposeOf = (need: Need): string => helpersOf(need).join(', ') || 'the default order'
