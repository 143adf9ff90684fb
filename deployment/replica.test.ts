import { eventually, failureOf } from '@qbe-kit/dev/testing'
import { applyRegistry } from '@qbe-kit/server'
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { binDir } from './support/debian.ts'
import { COLUMNS, docs, everyAnswer, INSERT, searchOn } from './support/docs.ts'
import { openFolder, openServer } from './support/servers.ts'

const primary = await openServer()
await primary.run(`CREATE TABLE docs ${COLUMNS}`, INSERT)
await applyRegistry(primary.db, docs, { allowRewrite: true })
const dataDir = join(openFolder(), 'replica')
const copy = [
  '-d',
  primary.url,
  '-D',
  dataDir,
  '--write-recovery-conf',
  '--checkpoint=fast',
  '--no-sync',
]
execFileSync(join(binDir, 'pg_basebackup'), copy)
const replica = await openServer({ dataDir, settings: { max_standby_streaming_delay: 0 } })
const [onPrimary, onReplica] = [searchOn(primary.db), searchOn(replica.db)]

it("gives the primary's answers, estimates too", async () => {
  expect(await everyAnswer(onReplica)).toEqual(await everyAnswer(onPrimary))
  expect(await onReplica.count({})).toEqual({ count: 24_000, accuracy: 'estimate' })
})

it("goes on from the primary's cursor, and follows its writes", async () => {
  const input = { criteria: { text: 'w123' }, orderBy: ['team'] }
  const { nextCursor: cursor } = await onPrimary.find(input)
  await primary.run(`INSERT INTO docs VALUES (30000, 123, '{"body": "w123"}')`)
  const next = await onPrimary.find({ ...input, cursor })
  expect(next.hits).toHaveLength(20)
  await eventually(() => onReplica.find({ ...input, cursor })).toEqual(next)
  await eventually(() => onReplica.count(input)).toEqual({ count: 61, accuracy: 'exact' })
})

it('takes a conflict with replication as retryable', async () => {
  const failure = failureOf(onReplica.find({ criteria: { sleep: 40 } }))
  let error
  void failure.then((found) => (error = found))
  await eventually(async () => {
    await primary.run('ALTER TABLE docs SET (user_catalog_table = false)')
    return error
  }).toMatchObject({ code: 'unavailable', retryable: true })
})
