import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { quoteTable } from '../../schema/catalog.ts'
import { withConnection } from '../../schema/connection.ts'
import { helpersOf } from '../../schema/needs.ts'
import {
  differenceFromDatabase,
  differenceFromScripts,
  type Difference,
} from '../../schema/script/difference.ts'
import { scriptItems, type ScriptItem } from '../../schema/script/statements.ts'
import { textOf, type Command } from '../command.ts'
import { withDatabase } from '../database.ts'
import { CliError, messageOf } from '../failure.ts'
import { EXPORT_OPTION, loadRegistries } from '../load-registries.ts'

interface Statement {
  readonly kind: ScriptItem['kind'] | 'analyze'
  readonly helpers: string[]
  readonly sql: string
}

/** In the order of the script. */
const HEADINGS: Record<Statement['kind'], string> = {
  setup: 'Extensions and functions.',
  column: 'Generated columns. Adding one locks and rewrites the table.',
  words:
    'Tables of words, and their triggers. If the table has rows, run `qbe apply` afterwards to fill them.',
  index: 'Indexes.',
  analyze: 'Statistics, without which the planner misjudges the indexed expressions.',
}

export const printSql: Command = {
  args: ['MODULE'],
  summary: 'Print the DDL, for your own migration tool',
  example: 'qbe sql books.ts --since migrations > 012-search.sql',
  options: {
    diff: { help: 'Only what the database lacks, and what may then be dropped' },
    since: { value: 'PATH', help: 'The same, against an earlier script or a folder of them' },
    'no-concurrently': { help: 'Plain CREATE INDEX, for a transaction or a partitioned table' },
    export: EXPORT_OPTION,
  },
  async run(invocation) {
    const { flags, signal } = invocation
    const isPlain = flags['no-concurrently'] === true
    const since = textOf(flags.since)
    if (since !== undefined && flags.diff)
      throw new CliError('usage', 'Give --diff or --since, not both.')
    const registries = await loadRegistries(invocation)
    const { items, unindexable } = scriptItems(registries, isPlain)
    const tables = registries.map(({ qbe }) => qbe.table)

    const { lacking, drops }: Difference = flags.diff
      ? await withDatabase((pool) =>
          withConnection(pool, signal, (db) => differenceFromDatabase(db, items, tables, isPlain)),
        )
      : differenceFromScripts(since === undefined ? [] : readScripts(since), items, isPlain)
    const statements = statementsOf(lacking)
    const notes = unindexable.map(
      (helper) => `-- The expression of ${helper} cannot be indexed: it has a subquery.`,
    )
    const later =
      drops.length > 0
        ? [
            '',
            '-- No helper needs these. Run them once no running code does.',
            ...drops.map((drop) => `${drop};`.replace(/^/gm, '-- ')),
          ]
        : []
    return {
      text: [writeScript(statements, isPlain), ...notes, ...later].join('\n'),
      json: { statements, drops },
    }
  },
}

/** Migration tools run their files in the order of their names. */
function readScripts(path: string): string[] {
  try {
    if (!statSync(path).isDirectory()) return [readFileSync(path, 'utf8')]
    return readdirSync(path, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.sql') && !/(^|[./_-])down\.sql$/.test(name))
      .sort(new Intl.Collator('en', { numeric: true }).compare)
      .map((name) => readFileSync(join(path, name), 'utf8'))
  } catch (error) {
    throw new CliError('usage', `--since cannot read ${path}: ${messageOf(error)}`)
  }
}

function statementsOf(items: readonly ScriptItem[]): Statement[] {
  const changed = items.flatMap(({ kind, table }) =>
    table && kind !== 'words' ? quoteTable(table) : [],
  )
  const all: Statement[] = [
    ...items.flatMap(({ kind, helpers, statements }) =>
      statements.map((sql, at) => ({ kind, helpers: at === 0 ? [...helpers] : [], sql })),
    ),
    ...Array.from(new Set(changed), (table): Statement => ({
      kind: 'analyze',
      helpers: [],
      sql: `ANALYZE ${table}`,
    })),
  ]
  return Object.keys(HEADINGS).flatMap((kind) => all.filter((each) => each.kind === kind))
}

function writeScript(statements: readonly Statement[], isPlain: boolean): string {
  const lines = statements.flatMap((statement, at) => {
    const { kind, sql } = statement
    const caution = kind === 'index' && !isPlain ? ' Run each outside a transaction.' : ''
    const heading = kind === statements[at - 1]?.kind ? [] : ['', `-- ${HEADINGS[kind]}${caution}`]
    const purpose = kind === 'setup' ? '' : helpersOf(statement).join(', ')
    // A helper's own statement may end in a comment.
    const ending = /--[^\n]*$/.test(sql) ? '\n;' : ';'
    return [...heading, ...(purpose ? [`-- For ${purpose}`] : []), sql + ending]
  })
  return lines.slice(1).join('\n') || '-- Nothing is needed.'
}
