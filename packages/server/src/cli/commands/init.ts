import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { findRelation, titleOf, whereLooked, type Relation } from '../../schema/catalog.ts'
import { attempt, isRefusal, withConnection } from '../../schema/connection.ts'
import { draftRegistry } from '../../schema/inspect/draft.ts'
import { APP_PACKAGES, writeApp } from '../../schema/inspect/write-app.ts'
import { writeModule } from '../../schema/inspect/write-module.ts'
import { textOf, type Command } from '../command.ts'
import { withDatabase } from '../database.ts'
import { CliError } from '../failure.ts'
import { importExtension, packagePrefix, undeclaredPackages, writeNewFiles } from '../project.ts'

export const init: Command = {
  args: ['TABLE'],
  summary: 'Print a registry module for a table or view',
  example: 'qbe init shop.books > books.ts',
  options: {
    app: { value: 'FOLDER', help: 'Write the registry there, with its search and a page' },
  },
  async run({ args: [table = ''], flags, signal }) {
    const draft = await withDatabase((pool) =>
      withConnection(pool, signal, async (db) => draftRegistry(db, await findTable(db, table))),
    )
    const imports = { packagePrefix: packagePrefix(), extension: importExtension() }
    const module = writeModule(draft, imports.packagePrefix)
    const { key, omitted } = draft
    const json = { table: titleOf(draft.table.relation), key: key.columns, omitted, module }
    const folder = textOf(flags.app)
    if (folder === undefined) return { text: module, json }

    const files = writeNewFiles(folder, writeApp(draft, imports))
    const [registry = '', router = '', page = ''] = files
    const missing = undeclaredPackages(APP_PACKAGES)
    const steps = [
      ...(missing.length > 0 ? [`Install ${missing.join(' ')}`] : []),
      `Run \`npx qbe apply ${registry}\``,
      `Serve the appRouter of ${router} at /trpc, with DATABASE_URL set`,
      `Render the <Page> of ${page}`,
    ]
    const text = [
      ...files.map((file) => `Wrote ${file}`),
      '',
      'Next:',
      ...steps.map((step, at) => `  ${at + 1}. ${step}`),
    ].join('\n')
    return { text, json: { ...json, files } }
  },
}

/** The name as it is typed, as `schema.table`, or by SQL's rules of quotes and letter case. */
async function findTable(db: Queryable, typed: string): Promise<Relation> {
  const parsed = await attempt(
    db.one<{ parts: string[] }>(sql`SELECT parse_ident(${typed}) AS parts`),
  )
  for (const parts of [[typed], typed.split('.'), isRefusal(parsed) ? [] : parsed.parts]) {
    const [first, second, ...more] = parts
    const isName = parts.every((part) => part !== '' && Buffer.byteLength(part) < 64)
    if (first === undefined || more.length > 0 || !isName) continue
    const relation = await findRelation(db, second === undefined ? first : [first, second])
    if (relation) return relation
  }
  throw new CliError('usage', `There is no table or view ${typed}. ${await whereLooked(db)}`)
}
