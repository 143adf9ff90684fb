import { applyRegistry } from '@qbe-kit/server'
import { expect, it } from 'vitest'
import {
  docs as withWords,
  everyAnswer,
  INSERT,
  searchOn as searchWith,
  shardedDocs as docs,
} from './support/docs.ts'
import { openServer } from './support/servers.ts'

const COLUMNS = '(id int NOT NULL, team int, state jsonb)'
const searchOn = (db, options) => searchWith(db, options, docs)

// The steps of docs/deployment.md.
const [whole, front, ...shards] = [
  await openServer(),
  await openServer(),
  await openServer(),
  await openServer(),
]
await front.run(
  'CREATE EXTENSION postgres_fdw',
  `CREATE TABLE docs ${COLUMNS} PARTITION BY HASH (id)`,
)
await front.run(docs.setupSql())
for (const [at, shard] of shards.entries()) {
  await shard.run(`CREATE TABLE docs ${COLUMNS}`)
  await applyRegistry(shard.db, docs)
  await front.run(
    `CREATE SERVER shard${at} FOREIGN DATA WRAPPER postgres_fdw OPTIONS
      (host '127.0.0.1', port '${shard.port}', dbname 'postgres', use_remote_estimate 'true', batch_size '1000')`,
    `CREATE USER MAPPING FOR CURRENT_USER SERVER shard${at} OPTIONS (user 'postgres')`,
    `CREATE FOREIGN TABLE docs${at} PARTITION OF docs FOR VALUES WITH (MODULUS 2, REMAINDER ${at})
      SERVER shard${at} OPTIONS (table_name 'docs')`,
  )
}
await front.run(INSERT)
for (const shard of shards) await shard.run('ANALYZE')
await whole.run(`CREATE TABLE docs ${COLUMNS}`, docs.setupSql(), INSERT)
const search = searchOn(front.db)

it('gives the answers of one table', async () => {
  expect(await everyAnswer(search)).toEqual(await everyAnswer(searchOn(whole.db)))
})

it('refuses a table of words by name', async () => {
  await expect(applyRegistry(front.db, withWords, { allowRewrite: true })).rejects.toThrow(
    'foreign partitions',
  )
})

it('gives lower bounds beyond the exact limit', async () => {
  expect(await search.count({})).toEqual({ count: 10_000, accuracy: 'atLeast' })
  expect((await search.facets({ names: ['status'] })).status.accuracy).toBe('atLeast')
})

it.each([
  [{ team: 7 }, true],
  [{ status: 's7' }, true],
  [{ status: ['s7', 's8'] }, true],
  [{ stars: { min: 198 } }, true],
  [{ tags: ['t7', 't8'] }, true],
  [{ tags: { all: ['all', 't8'] } }, true],
  [{ text: 'w123' }, true],
  [{ box: 'w123' }, true],
  [{ author: 'a7' }, false],
  [{ labels: ['t7', 't8'] }, false],
  [{ words: 'w123' }, false],
])('sends %j to the shards: %s', async (criteria, isPushedDown) => {
  // Its score has filters of its own, which are not the search's.
  const orderBy = criteria.box ? ['team'] : undefined
  const { text, values } = await search.statement({ criteria, orderBy })
  const { rows } = await front.db.pool.query(`EXPLAIN (VERBOSE) ${text}`, values)
  const plan = rows.map((row) => row['QUERY PLAN'])
  const remote = plan.filter((line) => line.includes('Remote SQL'))
  expect(remote.map((line) => line.includes(' WHERE '))).toEqual([isPushedDown, isPushedDown])
  expect(plan.some((line) => line.includes('Filter:'))).toBe(!isPushedDown)
})
