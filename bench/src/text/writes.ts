import { defineQbe } from '@qbe-kit/core'
import { createDatabase } from '@qbe-kit/pg'
import { applyRegistry } from '@qbe-kit/server'
import type pg from 'pg'
import { defaultText, releasedText } from '../common/helpers.ts'
import { figure, ms, report, times } from '../common/report.ts'
import type { Bench } from './bench.ts'
import { COLUMNS, createTable, valuesOf } from './data.ts'
import { longRows, sentenceRows, type TextRow } from './rows.ts'

const MOST_ROWS = 50_000
const BATCHES = 20
const HELPERS = { ours: defaultText, released: releasedText }
const SIDES = ['ours', 'released'] as const

type Totals = Record<(typeof SIDES)[number], number>

/** Into tables that have their indexes already. The two take turns, a batch each. */
async function timeInserts(pool: pg.Pool, rows: readonly TextRow[]): Promise<Totals> {
  const db = createDatabase(pool)
  const size = Math.ceil(rows.length / BATCHES)
  const time = { ours: 0, released: 0 }
  for (let at = 0; at < rows.length; at += size) {
    for (const side of SIDES) {
      const start = performance.now()
      await db.copyFrom(`written_${side}`, COLUMNS, valuesOf(rows.slice(at, at + size)))
      time[side] += performance.now() - start
    }
  }
  return time
}

async function megabytesOf(pool: pg.Pool, table: string): Promise<number> {
  await pool.query(`VACUUM ${table}`)
  const { rows } = await pool.query<{ size: number }>(
    `SELECT sum(pg_total_relation_size(oid)) / 1e6::float8 AS size FROM pg_class
     WHERE relkind = 'r' AND relname ~ ('^(qbe_)?' || $1)`,
    [table],
  )
  return rows[0]?.size ?? NaN
}

export async function measureWrites({ pool, corpus, rows }: Bench): Promise<void> {
  const drop = (): Promise<unknown> =>
    pool.query('DROP TABLE IF EXISTS written_ours, written_released')
  for (const [kind, written] of [
    ['rows', [...sentenceRows(corpus, Math.min(rows, MOST_ROWS))]],
    ['articles', [...longRows(corpus, 1)]],
  ] as const) {
    await drop()
    for (const side of SIDES) {
      const table = `written_${side}`
      await pool.query(createTable(table))
      await applyRegistry(pool, defineQbe({ table, key: 'id', helpers: { text: HELPERS[side] } }))
    }
    const time = await timeInserts(pool, written)
    const size = {
      ours: await megabytesOf(pool, 'written_ours'),
      released: await megabytesOf(pool, 'written_released'),
    }
    for (const [measure, { ours, released }, write, target] of [
      ['Inserting', time, ms, 2],
      ['Table and indexes of', size, (value: number) => `${figure(value)} MB`, 1.5],
    ] as const) {
      report({
        measure: `${measure} ${figure(written.length)} ${kind}`,
        ours: write(ours),
        against: `\`fulltext\` ${write(released)}`,
        result: times(ours / released),
        target: `${target}x`,
        isMet: ours <= released * target,
      })
    }
  }
  await drop()
}
