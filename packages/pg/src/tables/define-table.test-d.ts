import { sql } from '@qbe-kit/sql'
import { expectTypeOf, test } from 'vitest'
import { z } from 'zod'
import {
  createDatabase,
  defineTable,
  type PgRange,
  type TableInsert,
  type TableRow,
} from '../index.ts'

const db = createDatabase()
const animals = defineTable({
  table: 'animals',
  key: 'id',
  columns: {
    id: 'bigserial',
    name: 'VARCHAR(20)',
    seen: { type: 'timestamp(3) with time zone', default: sql`now()` },
    scores: { type: 'int[]', nullable: true },
    mood: { type: 'mood', schema: z.enum(['sad', 'happy']) },
    size: { type: 'double precision', generated: sql`length(name)` },
    stay: { type: 'daterange', nullable: true },
    extra: { type: 'jsonb', nullable: true },
  },
})
const seats = defineTable({
  table: ['hall', 'seats'],
  key: ['row', 'seat'],
  columns: { row: 'char(1)', seat: 'int', taken: 'boolean' },
})

test('row and insert types are inferred', async () => {
  expectTypeOf<TableRow<typeof animals>>().toEqualTypeOf<{
    id: string
    name: string
    seen: string
    scores: number[] | null
    mood: 'sad' | 'happy'
    size: number
    stay: PgRange<string> | null
    extra: unknown
  }>()
  expectTypeOf<TableInsert<typeof animals>>().toEqualTypeOf<{
    id?: string | number | bigint
    name: string
    seen?: string | Date
    scores?: readonly number[] | null
    mood: 'sad' | 'happy'
    stay?: PgRange | string | null
    extra?: unknown
  }>()
  type Seat = { row: string; seat: number; taken: boolean }
  expectTypeOf(await seats.get(db, { row: 'A', seat: 1 })).toEqualTypeOf<Seat | undefined>()
  expectTypeOf(await db.query(seats.sql.select(), { row: seats.row })).toEqualTypeOf<Seat[]>()
  await animals.update(db, { id: 1, scores: null }, { name: sql`upper(name)` })
  await seats.updateMany(db, [{ row: 'A', seat: 1, taken: true }])
})

test('mistakes do not compile', () => {
  // @ts-expect-error The key is not a column.
  defineTable({ table: 't', key: 'di', columns: { id: 'int' } })
  // @ts-expect-error mood is required.
  animals.sql.insert({ name: 'Newt' })
  // @ts-expect-error size is computed.
  animals.sql.insert({ name: 'Newt', mood: 'sad', size: 1 })
  // @ts-expect-error name is not nullable.
  animals.sql.update({ id: 1 }, { name: null })
  // @ts-expect-error There is no such column.
  animals.sql.delete({ nmae: 'Newt' })
  // @ts-expect-error Half a key.
  seats.sql.get({ row: 'A' })
  // @ts-expect-error Half a key.
  seats.sql.updateMany([{ row: 'A', taken: true }])
  // @ts-expect-error The many-row forms take no fragments.
  animals.sql.insertMany([{ name: sql`'Newt'`, mood: 'sad' }])
})
