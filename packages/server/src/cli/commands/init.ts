import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { findRelation, titleOf, type Relation } from '../../schema/catalog.ts'
import { attempt, isRefusal, withConnection } from '../../schema/connection.ts'
import { draftRegistry } from '../../schema/inspect/draft.ts'
import { writeModule } from '../../schema/inspect/write-module.ts'
import type { Command } from '../command.ts'
import { withDatabase } from '../database.ts'
import { CliError } from '../failure.ts'

export const init: Command = {
  args: ['TABLE'],
  summary: 'Print a registry module for a table or view',
  example: 'qbe init shop.books > books.ts',
  options: {},
  run: ({ args: [table = ''], signal }) =>
    withDatabase((pool) =>
      withConnection(pool, signal, async (db) => {
        const draft = await draftRegistry(db, await findTable(db, table))
        const module = writeModule(draft, packagePrefix())
        const { relation, key, omitted } = draft
        return {
          text: module,
          json: { table: titleOf(relation), key: key.columns, omitted, module },
        }
      }),
    ),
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
  throw new CliError('usage', `There is no table or view ${typed}.`)
}

/** Installed from its repository, the toolkit is one package with an entry for each part. */
function packagePrefix(): string {
  const { resolve: find } = createRequire(resolve('package.json'))
  const isInstalled = (prefix: string): boolean => {
    try {
      return Boolean(find(`${prefix}core`))
    } catch {
      return false
    }
  }
  return ['@qbe-kit/', 'qbe-kit/'].find(isInstalled) ?? '@qbe-kit/'
}
