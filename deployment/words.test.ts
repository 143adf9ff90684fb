import { defineQbe, textSearch } from '@qbe-kit/core'
import { eventually, failureOf } from '@qbe-kit/dev/testing'
import { applyRegistry, createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { binDir } from './support/debian.ts'
import { openServer } from './support/servers.ts'

const settings = { fsync: 'off', wal_level: 'logical' }
const [source, restored, subscriber] = [
  await openServer({ settings }),
  await openServer(),
  await openServer(),
]
const notesBy = (fields) =>
  defineQbe({
    table: 'notes',
    key: 'id',
    helpers: { text: textSearch(fields, 'english', { stored: 'table' }) },
  })
const notes = notesBy('title')
const CREATE = 'CREATE TABLE notes (id int PRIMARY KEY, title text, body text)'
await source.run(CREATE, `INSERT INTO notes VALUES (1, 'red newt'), (2, 'toad')`)
await applyRegistry(source.db, notes)

const find = async ({ db }, text) =>
  (await createSearch(notes, { db, select: sql`id` }).find({ criteria: { text }, limit: 9 })).hits
    .map(({ row }) => row.id)
    .sort()

it('keeps the words through a dump and a restore', async () => {
  const input = execFileSync(join(binDir, 'pg_dump'), ['--format=custom', source.url])
  execFileSync(join(binDir, 'pg_restore'), ['--exit-on-error', '--dbname', restored.url], { input })
  await restored.run(`INSERT INTO notes VALUES (3, 'newts')`)
  expect(await find(restored, 'newt')).toEqual([1, 3])
  expect(await applyRegistry(restored.db, notes)).toEqual({ changes: [], warnings: [] })
})

it('keeps them on a logical subscriber, from its first copy on', async () => {
  await source.run('CREATE PUBLICATION feed FOR TABLES IN SCHEMA public')
  await subscriber.run(CREATE)
  await applyRegistry(subscriber.db, notes)
  await subscriber.run(`CREATE SUBSCRIPTION feed CONNECTION '${source.url}' PUBLICATION feed`)
  await eventually(() => find(subscriber, 'newt')).toEqual([1])
  await source.run(
    `UPDATE notes SET title = 'newt', id = 5 WHERE id = 2`,
    'DELETE FROM notes WHERE id = 1',
  )
  await eventually(() => find(subscriber, 'newt')).toEqual([5])
})

it('makes no table that a publication for all tables would stop its subscriber with', async () => {
  await source.run('CREATE PUBLICATION everything FOR ALL TABLES')
  expect((await failureOf(applyRegistry(source.db, notesBy('body')))).message).toContain(
    'FOR TABLES IN SCHEMA',
  )
})
