import { sql } from '@qbe-kit/sql'
import {
  DummyDriver,
  Kysely,
  sql as kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
} from 'kysely'
import tag, { join } from 'sql-template-tag'
import { checkEqual, race } from '../common/measure.ts'
import { figure, report, times } from '../common/report.ts'

const REPEATS = 20_000

const compiler = new Kysely({
  dialect: {
    createAdapter: () => new PostgresAdapter(),
    createDriver: () => new DummyDriver(),
    createIntrospector: (db) => new PostgresIntrospector(db),
    createQueryCompiler: () => new PostgresQueryCompiler(),
  },
})

type Rendered = [text: string, values: readonly unknown[]]

function ours(n: number): Rendered {
  const parts = [sql`a = ${n}`, sql`b >= ${2}`, sql`c < ${3}`, sql`d = ${'x'}`, sql`e <> ${true}`]
  const { text, values } = sql`SELECT * FROM t WHERE ${sql.all(parts)}`.query()
  return [text, values]
}

function withKysely(n: number): Rendered {
  const parts = [
    kysely`(a = ${n})`,
    kysely`(b >= ${2})`,
    kysely`(c < ${3})`,
    kysely`(d = ${'x'})`,
    kysely`(e <> ${true})`,
  ]
  const compiled = kysely`SELECT * FROM t WHERE ${kysely.join(parts, kysely` AND `)}`.compile(
    compiler,
  )
  return [compiled.sql, compiled.parameters]
}

function withTag(n: number): Rendered {
  const parts = [
    tag`(a = ${n})`,
    tag`(b >= ${2})`,
    tag`(c < ${3})`,
    tag`(d = ${'x'})`,
    tag`(e <> ${true})`,
  ]
  const { text, values } = tag`SELECT * FROM t WHERE ${join(parts, ' AND ')}`
  return [text, values]
}

export async function measureCompose(): Promise<void> {
  const measure = 'Compose and render five conditions'
  const once = (render: typeof ours) => (): Promise<Rendered> => Promise.resolve(render(1))
  await checkEqual(measure, { ours: once(ours), kysely: once(withKysely), tag: once(withTag) })
  const many = (render: typeof ours) => (): Promise<number> => {
    let length = 0
    for (let n = 0; n < REPEATS; n++) length += render(n)[0].length
    return Promise.resolve(length)
  }
  const time = await race({ ours: many(ours), kysely: many(withKysely), tag: many(withTag) })
  const each = (total: number): string => `${figure((total * 1000) / REPEATS)} µs`
  const row = { measure, ours: each(time.ours) }
  report({
    ...row,
    against: `Kysely ${each(time.kysely)}`,
    result: `${times(time.kysely / time.ours)} faster`,
    target: '2x',
    isMet: time.kysely >= time.ours * 2,
  })
  report({
    ...row,
    against: `sql-template-tag ${each(time.tag)}`,
    result: times(time.ours / time.tag),
    target: '1.5x',
    isMet: time.ours <= time.tag * 1.5,
  })
}
