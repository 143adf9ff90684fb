import { createTestDatabase } from '@qbe-kit/dev'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { afterAll, expect, test } from 'vitest'
import { pages } from '../pages.ts'
import { holdLock } from '../testing/wiki.ts'
import { prepareSchema } from './prepare-schema.ts'

const { url, drop } = await createTestDatabase()
const db = createDatabase(url)
afterAll(() => db.close().then(drop))

const prepare = () => prepareSchema(db, new AbortController().signal)
const indexes = pages.indexSql().filter((statement) => statement.startsWith('CREATE INDEX'))
// The table of words has one too.
indexes.push('words')
const registryIndexes = sql`indexrelid::regclass::text LIKE 'qbe%' AND NOT indisprimary`
const validIndexes = () =>
  db.execute(sql`SELECT FROM pg_index WHERE ${registryIndexes} AND indisvalid`)

test('processes that start together migrate once and build every index', async () => {
  await Promise.all([prepare(), prepare(), prepare()])
  expect(
    await db.query(sql`SELECT name FROM wiki_migrations WHERE version > 0 ORDER BY version`),
  ).toEqual([{ name: 'pages' }, { name: 'imports' }, { name: 'articles' }, { name: 'language' }])
  expect(await validIndexes()).toBe(indexes.length)
})

test('an index that a kill left invalid is built again', async () => {
  await prepare()
  await db.execute(sql`UPDATE pg_index SET indisvalid = false WHERE ${registryIndexes}`)
  await prepare()
  expect(await validIndexes()).toBe(indexes.length)
})

test('a start does not wait for a running import', async () => {
  await prepare()
  const release = await holdLock(db, 'LOCK wiki_pages IN ROW EXCLUSIVE MODE')
  await expect(prepare().finally(release)).resolves.toBeUndefined()
})
