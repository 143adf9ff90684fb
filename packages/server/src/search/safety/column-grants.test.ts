import { defineQbe, related, scalar, textSearch } from '@qbe-kit/core'
import { collect, failureOf, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { randomBytes } from 'node:crypto'
import { afterAll, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { idsOf } from '../../testing/pages.ts'

const { db, run } = await openDatabase()
const role = `clerk_${randomBytes(6).toString('hex')}`
await run(
  `CREATE TABLE people (id int PRIMARY KEY, name text, salary int)`,
  `CREATE TABLE badges (person int, colour text, pin int)`,
  `INSERT INTO people VALUES (1, 'Zoe Pond', 9), (2, 'Al Reed', 8)`,
  `INSERT INTO badges VALUES (1, 'red', 1234)`,
  `CREATE ROLE ${role}`,
  `GRANT SELECT (id, name) ON people TO ${role}`,
  `GRANT SELECT (person, colour) ON badges TO ${role}`,
)
afterAll(() => run(`DROP OWNED BY ${role}`, `DROP ROLE ${role}`))

const badges = defineQbe({ table: 'badges', key: 'person', helpers: { colour: scalar('colour') } })
const qbe = defineQbe({
  table: 'people',
  key: 'id',
  helpers: {
    text: textSearch('name', 'english'),
    name: scalar('name', { facet: true }),
    badge: related(badges, { on: (person, badge) => sql`${badge}.person = ${person}.id` }),
  },
})
const around = (_, work) =>
  db.transaction(async (tx) => {
    await tx.execute(sql.raw(`SET LOCAL ROLE ${role}`))
    return work(tx)
  })
const searchFor = (select) => createSearch(qbe, { db, around, select, onError() {} })

it.each([{}, { text: 'pnod' }, { badge: { colour: 'red' } }])(
  'searches %j as a role that may read only the columns named',
  async (criteria) => {
    const input = { criteria, orderBy: [['name', true]], limit: 1 }
    expect(idsOf((await searchFor(sql`id`).screen(input)).page)).toEqual([1])
    expect((await collect(searchFor(sql`id`).stream(input)))[0]).toEqual({ id: 1 })
  },
)

it('still fails on a column that the role may not read', async () => {
  expect((await failureOf(searchFor(sql`salary`).find({}))).cause.code).toBe('42501')
})
