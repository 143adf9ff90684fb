import { eventually, failureOf } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, onTestFinished, test, vi } from 'vitest'
import { useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
const listeners = () =>
  fixture.admin.query(sql`SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND query ~ '^(UN)?LISTEN'`)

test('channels share one connection outside the pool, which closes with the last', async () => {
  const db = fixture.open({ max: 1 })
  const heard = []
  const listen = (channel, name) => db.listen(channel, (payload) => heard.push(name + payload))
  const odd = 'Odd "name"; --'
  const stops = await Promise.all([listen('news', 'a:'), listen('news', 'b:'), listen(odd, 'c:')])
  expect([await listeners(), db.pool.totalCount]).toEqual([[expect.anything()], 0])
  await db.notify('news', "it's é")
  await eventually(() => heard).toEqual(["a:it's é", "b:it's é"])
  await stops[0]()
  await db.notify('news', '2')
  await db.notify(odd)
  await eventually(() => heard.slice(2)).toEqual(['b:2', 'c:'])
  await Promise.all(stops.map((stop) => stop()))
  await eventually(listeners).toEqual([])
})

test('a transaction notifies only if it commits', async () => {
  const db = fixture.open()
  const onMessage = vi.fn()
  await db.listen('news', onMessage)
  await failureOf(db.transaction((tx) => tx.notify('news', 'no').then(() => Promise.reject())))
  await db.transaction((tx) => tx.notify('news', 'yes'))
  await eventually(() => onMessage.mock.calls).toEqual([['yes']])
})

test('a handler that throws keeps its subscription, and close ends it', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined)
  onTestFinished(() => warn.mockRestore())
  const db = fixture.open()
  await db.listen('news', JSON.parse)
  await db.notify('news', '{')
  await db.notify('news', '[')
  await eventually(() => warn).toHaveBeenCalledTimes(2)
  await db.close()
  await eventually(listeners).toEqual([])
  await expect(db.listen('news', vi.fn())).rejects.toMatchObject({ code: 'database_closed' })
})
