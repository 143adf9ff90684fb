import type {
  DdlStep,
  Field,
  IndexDefinition,
  Qbe,
  Requirement,
  SearchedText,
  TableName,
  WordsTable,
} from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { readHeirs, requireRelation, type Relation } from './catalog.ts'
import { claimOf, digest, NO_HELPER, type NamedRegistry } from './mark.ts'

/** An index or a generated column that some helpers need. */
export interface Need {
  readonly name: string
  readonly definition: string
  readonly tuning?: string
  readonly using?: IndexDefinition['using']
  /** The statistics target of its expression. */
  readonly statistics?: number
  readonly requires?: readonly Requirement[]
  readonly helpers: string[]
  readonly claims: string[]
}

/** The table of words of a `textSearch`. */
export interface WordsNeed extends Pick<Need, 'name' | 'helpers' | 'claims'> {
  readonly words: WordsTable
  readonly analysis: SearchedText['analysis']
}

export type SetupStep = Extract<DdlStep, { kind: 'setup' }>

export interface TableNeeds {
  readonly relation: Relation
  readonly columns: Need[]
  readonly indexes: Need[]
  readonly words: WordsNeed[]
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

export function setupOf(registries: readonly NamedRegistry[]): SetupStep[] {
  const steps = registries.flatMap(({ qbe }) => qbe.ddl()).filter((step) => step.kind === 'setup')
  return [...new Map(steps.map((step) => [step.sql, step])).values()]
}

export function wordsNeeds(registry: NamedRegistry): WordsNeed[] {
  return placedFields(registry.qbe).flatMap(({ path, field }) => {
    const { wordsTable: words, analysis } = field.definition.text ?? {}
    const claims = claimsOf(registry, path.split('.').slice(0, 1))
    return words && analysis ? { name: words.name, words, analysis, helpers: [path], claims } : []
  })
}

/** A helper inside a relation claims through the relation. */
export function claimsOf(registry: NamedRegistry, helpers: readonly string[]): string[] {
  const outermost = helpers.filter((helper) => !helper.includes('.'))
  return (outermost.length > 0 ? outermost : [NO_HELPER]).map((helper) => claimOf(registry, helper))
}

/** What the registries need, by table. A table that they search is listed even if it needs nothing. */
export async function readNeeds(
  db: Queryable,
  registries: readonly NamedRegistry[],
): Promise<TableNeeds[]> {
  const tables = new Map<number, TableNeeds>()

  async function needsOf(table: TableName): Promise<TableNeeds> {
    const relation = await requireRelation(db, table)
    const needs = tables.get(relation.oid) ?? { relation, columns: [], indexes: [], words: [] }
    tables.set(relation.oid, needs)
    return needs
  }

  for (const registry of registries) {
    const { qbe } = registry
    const searched = [qbe, ...placedFields(qbe).map((placed) => placed.qbe)]
    for (const table of new Set(searched.map((each) => each.table))) await needsOf(table)
    for (const need of wordsNeeds(registry)) {
      const { words } = await needsOf(need.words.table)
      if (words.every(({ name }) => name !== need.name)) words.push(need)
    }
    for (const step of qbe.ddl()) {
      if (step.kind === 'setup') continue
      const { name, definition, tuning, using, statistics, requires, helpers } = step
      const list = (await needsOf(step.table))[step.kind === 'index' ? 'indexes' : 'columns']
      const need = list.find((other) => other.name === name) ?? {
        name,
        definition,
        tuning,
        using,
        statistics,
        requires,
        helpers: [],
        claims: [],
      }
      if (!list.includes(need)) list.push(need)
      need.helpers.push(...helpers.filter((helper) => !need.helpers.includes(helper)))
      need.claims.push(...claimsOf(registry, helpers))
    }
  }
  for (const { relation, indexes } of [...tables.values()]) {
    for (const heir of relation.kind === 'table' ? await readHeirs(db, relation) : []) {
      const needs = tables.get(heir.oid) ?? {
        relation: heir,
        columns: [],
        indexes: [],
        words: [],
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
  const tuning =
    need.statistics === undefined
      ? need.tuning
      : `ALTER INDEX ${index} ALTER COLUMN 1 SET STATISTICS ${need.statistics}`
  return { ...need, name, tuning }
}

/** Who needs it, for a message. A relation is left out where a helper inside it is named. */
export function helpersOf({ helpers }: Pick<Need, 'helpers'>): string[] {
  return helpers.filter((helper) => !helpers.some((other) => other.startsWith(`${helper}.`)))
}

export const purposeOf = (need: Pick<Need, 'helpers'>): string =>
  helpersOf(need).join(', ') || 'the default order'
