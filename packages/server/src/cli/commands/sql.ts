import { quoteTable } from '../../schema/catalog.ts'
import { helpersOf } from '../../schema/needs.ts'
import type { Command } from '../command.ts'
import { EXPORT_OPTION, loadRegistries } from '../load-registries.ts'

interface Statement {
  readonly kind: 'setup' | 'column' | 'index' | 'analyze'
  readonly helpers: string[]
  readonly sql: string
}

const ORDER: readonly Statement['kind'][] = ['setup', 'column', 'index', 'analyze']

const HEADINGS: Record<Statement['kind'], string> = {
  setup: 'Extensions and functions.',
  column: 'Generated columns. Adding one locks and rewrites the table.',
  index: 'Indexes.',
  analyze: 'Statistics, without which the planner misjudges the indexed expressions.',
}

export const printSql: Command = {
  args: ['MODULE'],
  summary: 'Print the DDL, for your own migration tool',
  example: 'qbe sql books.ts > migrations/012-search.sql',
  options: {
    'no-concurrently': { help: 'Plain CREATE INDEX, for a transaction or a partitioned table' },
    export: EXPORT_OPTION,
  },
  async run(invocation) {
    const isPlain = invocation.flags['no-concurrently'] === true
    const byText = new Map<string, Statement>()
    const unindexable = new Set<string>()
    const add = (kind: Statement['kind'], sql: string, helpers: readonly string[]): void => {
      const earlier = byText.get(sql)?.helpers ?? []
      byText.set(sql, { kind, helpers: [...new Set([...earlier, ...helpers])], sql })
    }
    for (const step of (await loadRegistries(invocation)).flatMap(({ qbe }) => qbe.ddl())) {
      if (step.kind === 'index' && hasSubquery(step.definition)) {
        for (const helper of helpersOf({ helpers: [...step.helpers] })) unindexable.add(helper)
        continue
      }
      const text = isPlain
        ? step.sql.replace(/^CREATE INDEX CONCURRENTLY/, 'CREATE INDEX')
        : step.sql
      add(step.kind, text.replace(/[;\s]+$/, ''), step.helpers)
      if (step.kind === 'setup') continue
      if (step.tuning) add('index', step.tuning, [])
      add('analyze', `ANALYZE ${quoteTable(step.table)}`, [])
    }
    const statements = ORDER.flatMap((kind) =>
      [...byText.values()].filter((each) => each.kind === kind),
    )
    const notes = [...unindexable].map(
      (helper) => `\n-- The expression of ${helper} cannot be indexed: it has a subquery.`,
    )
    return { text: writeScript(statements, isPlain) + notes.join(''), json: { statements } }
  },
}

/** The one obstacle to an index that shows without a database. */
const hasSubquery = (definition: string): boolean =>
  /\(\s*select\b/i.test(definition.replace(/'[^']*'|"[^"]*"/g, ''))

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
