import { randomUUID } from 'node:crypto'
import { sql } from '@qbe-kit/sql'
import { beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { z } from 'zod'
import { defineTable } from '../index.ts'
import { useDatabase } from '../testing/database.ts'

const fixture = useDatabase()
let db

const animals = defineTable({
  table: 'animals',
  key: 'id',
  columns: {
    id: 'UUID',
    name: 'TEXT',
    birthday: 'DATE',
    title: { type: 'TEXT', nullable: true },
    extra: { type: 'JSONB', nullable: true },
  },
})
const stock = defineTable({
  table: ['shop', 'Stock "now"'],
  key: ['store', 'code'],
  columns: {
    store: { type: 'int', generated: 'identity' },
    code: { type: 'varchar(3)', default: sql`${'new'}` },
    count: { type: 'int', default: sql`${-1}`, constraints: sql`CHECK (count < ${100})` },
    twice: { type: 'int', generated: sql`count * 2` },
    tags: { type: 'text[]', default: sql`'{}'` },
    grid: { type: 'numeric(4, 1)[][]', nullable: true },
    notes: { type: 'jsonb', nullable: true, schema: z.string().array() },
    history: { type: 'jsonb[]', nullable: true },
    place: { type: 'shop.place', nullable: true },
  },
})
const toad = { id: randomUUID(), name: 'Toad', birthday: '1974-04-03' }
const newt = { id: randomUUID(), name: 'Newt', birthday: '1985-05-04', extra: { awesome: 'yes' } }
const stored = (person) => ({ title: null, extra: null, ...person })
const everyone = () => animals.select(db, undefined, { orderBy: sql`birthday` })
const allStock = () => stock.select(db, {}, { orderBy: sql`store, code` })

beforeAll(async () => {
  db = fixture.admin
  await db.execute(sql`CREATE SCHEMA shop`)
  await db.execute(sql`CREATE TYPE shop.place AS (aisle int, shelf text)`)
})
beforeEach(async () => {
  await db.execute(sql`DROP TABLE IF EXISTS animals, ${stock.identifier}`)
  await Promise.all([animals.createTable(db), stock.createTable(db)])
})

describe("sql-athame's examples", () => {
  test('create_table_sql', async () => {
    expect([...animals.sql.createTable()]).toEqual([
      'CREATE TABLE IF NOT EXISTS "animals" ("id" UUID NOT NULL, "name" TEXT NOT NULL, ' +
        '"birthday" DATE NOT NULL, "title" TEXT, "extra" JSONB, PRIMARY KEY ("id"))',
    ])
    await expect(animals.createTable(db)).resolves.toBeUndefined()
  })

  test('select_sql', async () => {
    const directors = animals.sql.select(sql`title = ${'Director'}`)
    expect([...directors]).toEqual([
      'SELECT "id", "name", "birthday", "title", "extra" FROM "animals" WHERE title = $1',
      'Director',
    ])
    await animals.insertMany(db, [toad, { ...newt, title: 'Director' }])
    expect(await db.query(directors)).toEqual([{ ...newt, title: 'Director' }])
  })

  test('insert_multiple_sql and upsert_sql', async () => {
    const both = [toad, newt].map(stored)
    const insert =
      'INSERT INTO "animals" ("id", "name", "birthday", "title", "extra") ' +
      'SELECT given.c1, given.c2, given.c3, given.c4, given.c5 ' +
      'FROM UNNEST($1::UUID[], $2::TEXT[], $3::DATE[], $4::TEXT[], $5::JSONB[]) ' +
      'AS given (c1, c2, c3, c4, c5)'
    expect([...animals.sql.insertMany(both)]).toEqual([
      insert,
      [toad.id, newt.id],
      ['Toad', 'Newt'],
      ['1974-04-03', '1985-05-04'],
      [null, null],
      [null, '{"awesome":"yes"}'],
    ])
    expect(animals.sql.upsertMany(both).query().text).toBe(
      `${insert} ON CONFLICT ("id") DO UPDATE SET "name" = EXCLUDED."name", ` +
        '"birthday" = EXCLUDED."birthday", "title" = EXCLUDED."title", "extra" = EXCLUDED."extra"',
    )
    await animals.insertMany(db, [{ ...toad, name: 'Robert', title: 'Chief' }])
    expect(await animals.upsertMany(db, both)).toBe(2)
    expect(await everyone()).toEqual(both)
  })
})

describe('one row', () => {
  test('insert, get, update, upsert and delete', async () => {
    expect(await animals.insert(db, newt)).toEqual(stored(newt))
    expect(await animals.get(db, toad.id)).toBeUndefined()
    expect(await animals.upsert(db, toad)).toEqual(stored(toad))
    const changes = { name: sql`upper(name)`, extra: ['json', 'array'], title: undefined }
    expect(await animals.update(db, { extra: null }, changes)).toBe(1)
    expect(await animals.get(db, toad.id)).toMatchObject({ name: 'TOAD', extra: ['json', 'array'] })
    expect(await animals.upsert(db, toad)).toMatchObject({ name: 'Toad', extra: ['json', 'array'] })
    expect(await animals.delete(db, { extra: { awesome: 'yes' } })).toBe(1)
    expect(await animals.select(db, {}, { limit: 5, forUpdate: true })).toMatchObject([toad])
  })

  test('defaults, computed columns, a schema and a composite key', async () => {
    const row = await stock.insert(db, {})
    expect(row).toMatchObject({ store: 1, code: 'new', count: -1, twice: -2, tags: [] })
    expect(await stock.upsert(db, { store: 1, code: 'new' })).toEqual(row)
    await stock.upsert(db, { ...row, count: 4 })
    expect(await stock.get(db, { store: 1, code: 'new' })).toMatchObject({ twice: 8 })
    await expect(stock.insert(db, { count: 100 })).rejects.toMatchObject({ code: '23514' })
    await expect(stock.insert(db, { notes: [1] })).rejects.toThrow(/^Row 1, column "notes": /)
  })

  test.each([
    [{}, 'empty_filter'],
    [undefined, 'empty_filter'],
    [sql``, 'empty_filter'],
    [sql.all([]), 'empty_filter'],
    [sql.all([sql.all([]), sql.all([])]), 'empty_filter'],
    [{ name: 'Toad', title: undefined }, 'invalid_value'],
    [{ nmae: 'Toad' }, 'unknown_column'],
    [JSON.parse('{"__proto__": 1}'), 'unknown_column'],
  ])('an update or delete with a filter that could widen is refused (%#)', async (filter, code) => {
    await animals.insert(db, toad)
    await expect(animals.update(db, filter, { name: 'x' })).rejects.toMatchObject({ code })
    await expect(animals.delete(db, filter)).rejects.toMatchObject({ code })
    expect(await everyone()).toEqual([stored(toad)])
  })
})

describe('many rows', () => {
  const full = {
    store: 7,
    code: 'a"b',
    count: 3,
    tags: ['x,y', 'NULL', '"\\'],
    grid: [['1.5'], ['2.0']],
    notes: ['n'],
    history: [['list'], 'text', { a: 1 }, null],
    place: '(1,top)',
  }

  test('store what single inserts would, also through a bare pool', async () => {
    const rows = [full, {}, { store: 9, tags: ['one'], notes: null }, { code: 'z', grid: [] }]
    const results = []
    for (const write of [
      () => rows.reduce((last, row) => last.then(() => stock.insert(db, row)), Promise.resolve()),
      () => stock.insertMany(db, rows),
      () => stock.upsertMany(db, new Set(rows)),
      () => fixture.pool().query(stock.sql.insertMany(rows).query()),
    ]) {
      await db.execute(sql`TRUNCATE ${stock.identifier} RESTART IDENTITY`)
      await write()
      results.push(await allStock())
    }
    expect(results[0]).toContainEqual({ ...full, twice: 6 })
    expect(results).toEqual(results.map(() => results[0]))
  })

  test.each(['upsertMany', 'updateMany'])('%s sets only what each row gives', async (call) => {
    await stock.insertMany(db, [full, { ...full, store: 8 }])
    const changes = [
      { store: 7, code: full.code, count: 0, notes: null },
      { store: 8, code: full.code, tags: [] },
    ]
    expect(await stock[call](db, changes)).toBe(2)
    expect(await allStock()).toMatchObject(changes.map((change) => ({ ...full, ...change })))
  })

  test('getMany and deleteMany take single and composite keys', async () => {
    await animals.insertMany(db, [toad, newt])
    await stock.insertMany(db, [
      { store: 1, code: 'a' },
      { store: 1, code: 'b' },
      { store: 2, code: 'a' },
    ])
    expect(await animals.getMany(db, [newt.id, randomUUID()])).toEqual([stored(newt)])
    expect(
      await stock.deleteMany(db, [
        { store: 1, code: 'b' },
        { store: 2, code: 'a' },
      ]),
    ).toBe(2)
    expect(await allStock()).toMatchObject([{ store: 1, code: 'a' }])
  })

  test('no rows change nothing, and more than 65,535 values fit one statement', async () => {
    expect(await stock.insertMany(db, [{}, {}])).toBe(2)
    for (const call of ['insertMany', 'upsertMany', 'updateMany', 'deleteMany']) {
      expect(await stock[call](db, [])).toBe(0)
    }
    const many = Array.from({ length: 35_000 }, (_, store) => ({ store, code: 'x' }))
    expect(await stock.insertMany(db, many)).toBe(35_000)
  })

  test('nothing is cut short, dropped or chosen by chance', async () => {
    const key = { store: 1, code: 'a' }
    await expect(stock.insertMany(db, [{ code: 'long' }])).rejects.toMatchObject({ code: '22001' })
    await expect(stock.insertMany(db, [{ cuont: 1 }])).rejects.toThrow('has no column "cuont"')
    await expect(stock.insertMany(db, [{ count: sql`1` }])).rejects.toThrow('take no fragments')
    await expect(stock.deleteMany(db, [{ store: 1 }])).rejects.toThrow('"code" has no value')
    await expect(stock.updateMany(db, [key])).rejects.toThrow('needs a change')
    const twice = [1, 2].map((count) => ({ ...key, count }))
    await expect(stock.updateMany(db, twice)).rejects.toThrow('Row 2 repeats the key')
  })
})
