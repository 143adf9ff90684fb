import { createDatabase, type Database } from '@qbe-kit/pg'
import { applyRegistry } from '@qbe-kit/server'
import { sql, type Fragment } from '@qbe-kit/sql'
import type pg from 'pg'
import { readCorpus } from '../common/corpus.ts'
import { articles, documents, fewerDocuments } from './registry.ts'

const GENERATED_ARTICLES = 2000

/** From 0 to 1, fixed by the row's id and the seed. */
export const chance = (seed: Fragment): Fragment =>
  sql`((hashint8extended(id, ${seed}) & 1048575) / 1048576.0::float8)`
/** From 0 to `size`, each about as likely as one over its rank, as words and tags are. */
export const skewed = (size: number, seed: Fragment): Fragment =>
  sql`(floor(power(${size}::float8, ${chance(seed)}))::int - 1)`
const words = (count: number): Fragment =>
  sql`(SELECT string_agg('w' || ${skewed(50_000, sql`100 + n`)}, ' ') FROM generate_series(1, ${count}::int) AS n)`

function generatedDocuments(rows: number): Fragment {
  return sql`SELECT id, jsonb_strip_nulls(jsonb_build_object(
      'title', 'Document ' || id,
      'body', ${words(12)},
      'author', 'author' || floor(${chance(sql`1`)} * 5000),
      'score', CASE WHEN ${chance(sql`2`)} < 0.8 THEN floor(${chance(sql`3`)} * 1000)::int END,
      'status', (ARRAY['live', 'draft', 'review', 'archived', 'hidden'])[${skewed(6, sql`4`)} + 1],
      'keywords', jsonb_build_array('k' || ${skewed(2000, sql`5`)}, 'k' || ${skewed(2000, sql`6`)}, 'k' || ${skewed(2000, sql`7`)}),
      'path', '/s' || ${skewed(30, sql`8`)} || '/t' || floor(${chance(sql`9`)} * 40) || '/' || id
    )) FROM generate_series(1, ${rows}::int) AS id`
}

/** What Kysely and Drizzle get: every plain index that helps their queries. */
const PLAIN_INDEXES = [
  `plain_documents (((state ->> 'score')::int) DESC NULLS LAST, id DESC)`,
  `plain_documents ((state ->> 'status'))`,
  `plain_documents (split_part(state ->> 'path', '/', 2))`,
  `plain_documents USING gin ((state -> 'keywords'))`,
  `plain_articles USING gin (vector)`,
]

async function loadArticles(db: Database, corpus: string | undefined): Promise<void> {
  if (corpus === undefined) {
    await db.execute(
      sql`INSERT INTO plain_articles SELECT id, jsonb_build_object('title', 'Article ' || id, 'body', ${words(3000)}) FROM generate_series(1, ${GENERATED_ARTICLES}::int) AS id`,
    )
    return
  }
  const rows = readCorpus(corpus).map(({ title, text }, at) => [at + 1, { title, body: text }])
  await db.copyFrom('plain_articles', ['id', 'state'], rows)
}

/** The `plain_` tables hold the same rows, with no stored column that their queries do not use. */
export async function loadData(
  pool: pg.Pool,
  rows: number,
  corpus: string | undefined,
): Promise<void> {
  const db = createDatabase(pool)
  const run = async (statements: string[]): Promise<void> => {
    for (const statement of statements) await db.execute(sql.raw(statement))
  }
  const tables = ['plain_documents', 'documents', 'fewer_documents', 'plain_articles', 'articles']
  const registries = [documents, fewerDocuments, articles]
  await run(
    tables.map((table) => `CREATE TABLE ${table} (id int PRIMARY KEY, state jsonb NOT NULL)`),
  )
  await run(registries.flatMap((qbe) => qbe.setupSql()))
  await db.execute(sql`INSERT INTO plain_documents ${generatedDocuments(rows)}`)
  await loadArticles(db, corpus)
  await run([
    'INSERT INTO documents SELECT * FROM plain_documents',
    `INSERT INTO fewer_documents SELECT * FROM plain_documents WHERE id <= ${rows / 10}`,
    'INSERT INTO articles SELECT * FROM plain_articles',
    `ALTER TABLE plain_articles ADD vector tsvector
       GENERATED ALWAYS AS (to_tsvector('english', state ->> 'body')) STORED`,
    ...PLAIN_INDEXES.map((index) => `CREATE INDEX ON ${index}`),
  ])
  for (const qbe of registries) await applyRegistry(pool, qbe)
  await run(['VACUUM ANALYZE', 'CHECKPOINT'])
}
