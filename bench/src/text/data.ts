import { defineQbe, scalar, textArray, type AnyCriteria, type Qbe } from '@qbe-kit/core'
import { createDatabase } from '@qbe-kit/pg'
import { applyRegistry, createSearch, type Search, type SearchLimits } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import type pg from 'pg'
import { defaultText } from '../common/helpers.ts'
import { hasTable } from '../common/postgres.ts'
import type { TextRow } from './rows.ts'

export const COLUMNS = ['id', 'title', 'body', 'section', 'keywords', 'article'] as const

export const createTable = (table: string): string =>
  `CREATE TABLE ${table}
   (id int PRIMARY KEY, title text, body text, section text, keywords text[], article text)`

export function registryOn(table: string, text = defaultText): Qbe {
  const helpers: Parameters<typeof defineQbe>[0]['helpers'] = {
    text,
    section: scalar('section', { facet: true }),
    keywords: textArray('keywords', { facet: true, suggest: true }),
    article: scalar('article', { suggest: true }),
  }
  return defineQbe({ table, key: 'id', helpers })
}

export function searchOn(
  qbe: Qbe,
  pool: pg.Pool,
  limits: Partial<SearchLimits> = {},
): Search<unknown, { id: number }> {
  return createSearch<AnyCriteria, string, unknown, { id: number }>(qbe, {
    db: pool,
    select: sql`id, title`,
    limits: { timeout: 300_000, ...limits },
  })
}

export function* valuesOf(rows: Iterable<TextRow>): Generator<unknown[]> {
  for (const row of rows) yield COLUMNS.map((column) => row[column])
}

/** Loads a table unless it was kept, and brings its words and indexes up to date. */
export async function prepareTable(
  pool: pg.Pool,
  table: string,
  rows: Iterable<TextRow>,
): Promise<void> {
  const qbe = registryOn(table)
  if (!(await hasTable(pool, table))) {
    console.error(`Loading ${table}…`)
    await createDatabase(pool).transaction(async (db) => {
      await db.execute(sql.raw(createTable(table)))
      await db.copyFrom(table, COLUMNS, valuesOf(rows))
    })
  }
  const { changes } = await applyRegistry(pool, qbe, {
    jobs: 2,
    prune: true,
    onProgress: ({ kind, message }) => kind === 'step' && console.error(message),
  })
  if (changes.length === 0) return
  await pool.query('VACUUM ANALYZE')
  await pool.query('CHECKPOINT')
}
