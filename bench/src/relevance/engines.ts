import { defineQbe, type AnyCriteria } from '@qbe-kit/core'
import { createDatabase } from '@qbe-kit/pg'
import { applyRegistry, createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import MiniSearch from 'minisearch'
import type pg from 'pg'
import { fts5Words, loadFts5, type Document } from '../common/fts5.ts'
import { defaultText, releasedText } from '../common/helpers.ts'
import { Meilisearch } from '../common/meilisearch.ts'
import { quote, Sqlite } from '../common/sqlite.ts'

/** Documents in one engine. Each method gives the ids of the first ten hits. */
export interface Index {
  /** For a question in prose. */
  readonly ask: (text: string) => Promise<number[]>
  /** For a title, perhaps mistyped or half typed. Peers get other settings for it; we do not. */
  readonly lookUp: (text: string) => Promise<number[]>
  readonly close: () => Promise<unknown>
}

export type Engine = (documents: readonly Document[], pool: pg.Pool) => Promise<Index>

export const TOP = 10

const ours =
  (text: typeof defaultText): Engine =>
  async (documents, pool) => {
    const db = createDatabase(pool)
    const qbe = defineQbe({ table: 'documents', key: 'id', helpers: { text } })
    await db.execute(sql`CREATE TABLE documents (id int PRIMARY KEY, title text, body text)`)
    const rows = documents.map(({ id, title, body }) => [id, title, body])
    await db.copyFrom('documents', ['id', 'title', 'body'], rows)
    await applyRegistry(pool, qbe, { allowRewrite: true, jobs: 2 })
    await pool.query('VACUUM ANALYZE')
    const search = createSearch<AnyCriteria, string, unknown, { id: number }>(qbe, {
      db: pool,
      select: sql`id`,
      limits: { textLength: 10_000, timeout: 120_000 },
    })
    const ask = async (typed: string): Promise<number[]> =>
      (await search.find({ criteria: { text: typed }, limit: TOP })).hits.map(({ row }) => row.id)
    return { ask, lookUp: ask, close: () => db.execute(sql`DROP TABLE documents`) }
  }

const fts5: Engine = async (documents) => {
  const sqlite = new Sqlite()
  await loadFts5(sqlite, 'documents', documents)
  const top = async (query: string, titleWeight: number): Promise<number[]> => {
    if (query === '') return []
    const rows = await sqlite.query<{ id: number }>(
      `SELECT rowid AS id FROM documents WHERE documents MATCH ${quote(query)}
       ORDER BY bm25(documents, ${titleWeight}, 1) LIMIT ${TOP}`,
    )
    return rows.map(({ id }) => id)
  }
  return {
    ask: (text) => top(fts5Words(text).join(' OR '), 1),
    lookUp: (text) => top(fts5Words(text).join(' OR ').replace(/"$/, '"*'), 100),
    close: () => sqlite.close(),
  }
}

const miniSearch: Engine = (documents) => {
  const index = new MiniSearch<Document>({ fields: ['title', 'body'] })
  index.addAll(documents)
  const top = (...query: Parameters<typeof index.search>): Promise<number[]> =>
    Promise.resolve(
      index
        .search(...query)
        .slice(0, TOP)
        .map(({ id }) => id as number),
    )
  return Promise.resolve({
    ask: (text) => top(text),
    lookUp: (text) => top(text, { fuzzy: 0.2, prefix: true, boost: { title: 10 } }),
    close: () => Promise.resolve(),
  })
}

const meilisearch: Engine = async (documents) => {
  const server = await Meilisearch.start()
  await server.load('documents', documents)
  const ask = async (q: string): Promise<number[]> =>
    (await server.search('documents', { q, limit: TOP, attributesToRetrieve: ['id'] })).hits.map(
      ({ id }) => id,
    )
  return { ask, lookUp: ask, close: () => server.close() }
}

export const ENGINES = {
  textSearch: ours(defaultText),
  Meilisearch: meilisearch,
  FTS5: fts5,
  MiniSearch: miniSearch,
  fulltext: ours(releasedText),
}
export type EngineName = keyof typeof ENGINES
