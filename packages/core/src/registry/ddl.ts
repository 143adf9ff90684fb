import { isFragment, sql } from '@qbe-kit/sql'
import { refuseDefinition } from '../error.ts'
import { WORDS_FUNCTION, wordsOf } from '../expressions/words.ts'
import type { IndexDefinition, Requirement, TableName } from '../helpers/definition.ts'
import type { DdlStep } from './ddl-step.ts'
import { objectName } from './object-name.ts'
import type { Field, Qbe } from './qbe.ts'
import { bareName, tableIdentifier } from './table.ts'

type Source = Pick<Qbe, 'table' | 'key' | 'leadingColumns' | 'fields'>

const quoted = (name: string): string => sql.identifier(name).inline()

export function ddlSteps(source: Source): DdlStep[] {
  const steps = [...source.fields.values()].flatMap((field) => fieldSteps(source, field))
  if (source.leadingColumns.some((column) => !source.key.includes(column))) {
    // The order of a search that asks for none.
    steps.push(indexStep(source.table, 'key', [], 'btree', btreeColumns(source, [])))
  }
  // Helpers may share a step, as every match shares the document's index.
  const merged = new Map<string, DdlStep>()
  for (const step of steps) {
    const identity =
      step.kind === 'index' ? JSON.stringify([step.table, step.definition]) : step.sql
    const first = merged.get(identity)
    merged.set(
      identity,
      first ? { ...first, helpers: [...new Set([...first.helpers, ...step.helpers])] } : step,
    )
  }
  return ['setup', 'column', 'index'].flatMap((kind) =>
    [...merged.values()].filter((step) => step.kind === kind),
  )
}

function fieldSteps(source: Source, { about, definition, context, column }: Field): DdlStep[] {
  const { table } = source
  const helpers = [about.name]
  const { requires = [], setup = [] } = definition
  const steps = [
    ...requires.map((makes) => setupStep(helpers, makes)),
    ...setup.map((text): DdlStep => ({ kind: 'setup', helpers, sql: text })),
  ]
  if (column) {
    const addition = `ADD COLUMN IF NOT EXISTS ${quoted(column.name)} ${column.definition}`
    const add = `ALTER TABLE ${tableIdentifier(table).inline()} ${addition}`
    steps.push({ kind: 'column', helpers, table, ...column, requires, sql: add })
  }
  const indexes = definition.index ? [definition.index(context)].flat() : []
  // The text of a float or an instant depends on the connection, so it cannot be indexed.
  const isSuggested =
    definition.suggest && definition.index && !/^(float|timestamptz)$/.test(about.type)
  const words = isSuggested ? definition.facetSource?.([], context).words : undefined
  if (words) {
    steps.push(setupStep(helpers, WORDS_FUNCTION))
    indexes.push({ on: wordsOf(words), using: 'gin' })
  }
  const nested = (definition.nested?.ddl() ?? [])
    .filter((step) => step.kind !== 'index' || definition.index !== false)
    .map((step) => ({
      ...step,
      helpers: [about.name, ...step.helpers.map((name) => `${about.name}.${name}`)],
    }))
  const indexSteps = indexes.flatMap((index) => helperIndex(source, helpers, index))
  return [...steps, ...indexSteps.map((step) => ({ ...step, requires })), ...nested]
}

function setupStep(helpers: string[], makes: Requirement): DdlStep {
  const text =
    'extension' in makes
      ? `CREATE EXTENSION IF NOT EXISTS ${makes.extension}`
      : 'function' in makes
        ? `CREATE OR REPLACE FUNCTION ${makes.function}${makes.definition}`
        : makes.statement
  return { kind: 'setup', helpers, makes, sql: text }
}

function helperIndex(source: Source, helpers: string[], index: IndexDefinition): DdlStep[] {
  if (!isFragment((index as Partial<IndexDefinition> | undefined)?.on)) {
    refuseDefinition(`The index of "${helpers.join()}" must be { on: sql\`expression\` }.`)
  }
  const { using = 'btree', operatorClass, table = source.table } = index
  const text = index.on.inline()
  const column = /^"([^"]+)"$|^([a-z_]\w*)$/.exec(text)?.slice(1).join('')
  const element =
    (column ? quoted(column) : `(${text})`) + (operatorClass ? ` ${operatorClass}` : '')
  const columns = using === 'btree' && !index.table ? btreeColumns(source, [element]) : [element]
  if (index.table && index.thenOn) columns.push(index.thenOn.inline())
  // The key is unique, so it has an index already.
  if (using === 'btree' && !index.table && columns.join() === source.key.map(quoted).join())
    return []
  // Named without the helper where it can be, so that the helpers sharing it do not matter.
  const label = column?.replace(/^qbe_|_[\da-f]{8}$/g, '') ?? helpers.join()
  const step = indexStep(table, label, helpers, using, columns)
  // The statistics of a user's own column are theirs to set.
  const isOurs = !column || column.startsWith('qbe_')
  if (index.statistics === undefined || using === 'btree' || !isOurs) return [step]
  const target = column
    ? sql`TABLE ${tableIdentifier(table)} ALTER COLUMN ${sql.identifier(column)}`
    : sql`INDEX ${sql.identifier(...[table].flat().slice(0, -1), step.name)} ALTER COLUMN 1`
  const { statistics } = index
  const tuning = sql`ALTER ${target} SET STATISTICS ${statistics}`.inline()
  return [{ ...step, tuning, ...(!column && { statistics }) }]
}

/** The key comes last so that a page can start in the middle of a run of equal values. */
function btreeColumns({ leadingColumns, key }: Source, elements: string[]): string[] {
  return [...new Set([...leadingColumns.map(quoted), ...elements, ...key.map(quoted)])]
}

function indexStep(
  table: TableName,
  label: string,
  helpers: string[],
  using: NonNullable<IndexDefinition['using']>,
  elements: string[],
): DdlStep & { name: string; kind: 'index' } {
  const definition = `USING ${using} (${elements.join(', ')})`
  const name = objectName(`${bareName(table)}_${label}`, `${bareName(table)} ${definition}`)
  const on = tableIdentifier(table).inline()
  const create = `CREATE INDEX CONCURRENTLY IF NOT EXISTS ${quoted(name)} ON ${on} ${definition}`
  return { kind: 'index', helpers, table, name, definition, using, elements, sql: create }
}
