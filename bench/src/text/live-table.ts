import { defineQbe, type Qbe } from '@qbe-kit/core'
import { createDatabase } from '@qbe-kit/pg'
import { applyRegistry } from '@qbe-kit/server'
import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { columnText, defaultText } from '../common/helpers.ts'
import { geometricMean, race, timed } from '../common/measure.ts'
import { figure, ms, report, reportRatio, times } from '../common/report.ts'
import type { Bench } from './bench.ts'
import { COLUMNS, createTable, searchOn, valuesOf } from './data.ts'
import { SPELT_RIGHT } from './queries.ts'
import { sentenceRows } from './rows.ts'
import { whileWriting } from './writers.ts'

const UPDATED = 2500
const INSERTED = 200

const registryOf = (side: string, text = defaultText): Qbe =>
  defineQbe({ table: ['live', side], key: 'id', helpers: { text } })

/** Applies in a process of its own, which holds no corpus, and gives the most memory that it had. */
async function megabytesToApply(url: string, table: string): Promise<number> {
  const program = `
    import { defineQbe, textSearch } from '@qbe-kit/core'
    import { applyRegistry } from '@qbe-kit/server'
    import pg from 'pg'
    const [url, table] = process.argv.slice(1)
    const text = textSearch({ A: 'title', D: 'body' }, 'english', { stored: 'table' })
    await applyRegistry(new pg.Pool({ connectionString: url }), defineQbe({ table: ['live', table], key: 'id', helpers: { text } }), { jobs: 2 })
    console.log(/VmHWM:\\s*(\\d+)/.exec((await import('node:fs')).readFileSync('/proc/self/status', 'utf8'))[1] / 1024)`
  const { stdout } = await promisify(execFile)(process.execPath, [
    '--input-type=module',
    '--eval',
    program,
    url,
    table,
  ])
  return Number(stdout)
}

/** The same rows with a table of words, with a column, and with no search, each with an `updated_at` trigger. */
export async function measureLiveTable({ pool, url, corpus, rows }: Bench): Promise<void> {
  const db = createDatabase(pool)
  await pool.query(`DROP SCHEMA IF EXISTS live, qbe_live CASCADE; CREATE SCHEMA live;
    CREATE FUNCTION live.touch() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.updated_at := now(); RETURN NEW; END'`)
  for (const side of ['words', 'stored', 'plain', 'tenth']) {
    await pool.query(`${createTable(`live.${side}`)}; ALTER TABLE live.${side} ADD status int DEFAULT 0, ADD updated_at timestamptz;
      CREATE TRIGGER touch BEFORE UPDATE ON live.${side} FOR EACH ROW EXECUTE FUNCTION live.touch()`)
    await db.copyFrom(
      ['live', side],
      COLUMNS,
      valuesOf(sentenceRows(corpus, side === 'tenth' ? rows / 10 : rows)),
    )
    await pool.query(`VACUUM ANALYZE live.${side}`)
  }
  const [words, column] = [registryOf('words'), registryOf('stored', columnText)]

  const small = await megabytesToApply(url, 'tenth')
  let [filling, large] = [0, 0]
  const longest = await whileWriting(pool, 'live.words', rows, async () => {
    filling = await timed(async () => (large = await megabytesToApply(url, 'words')))
  })
  const rewriting = await timed(() => applyRegistry(pool, column, { allowRewrite: true }))
  report({
    measure: 'The longest write during `apply`',
    ours: ms(longest),
    against: '',
    result: '',
    target: '1,000 ms',
    isMet: longest < 1000,
  })
  reportRatio(
    `\`apply\` on ${figure(rows)} rows, with 2 jobs`,
    filling,
    ['`stored: true`', rewriting],
    1,
  )
  report({
    measure: 'Its memory, at ten times the rows',
    ours: `${figure(large)} MB`,
    against: `${figure(small)} MB`,
    result: times(large / small),
    target: '1.5x',
    isMet: large <= small * 1.5,
  })
  await pool.query('VACUUM ANALYZE')

  const finds: Record<'words' | 'column', number>[] = []
  const [inWords, inColumn] = [searchOn(words, pool), searchOn(column, pool)]
  for (const text of SPELT_RIGHT)
    finds.push(
      await race(
        {
          words: () => inWords.find({ criteria: { text } }),
          column: () => inColumn.find({ criteria: { text } }),
        },
        600,
      ),
    )
  const meanOf = (side: 'words' | 'column'): number =>
    geometricMean(finds.map((time) => time[side]))
  reportRatio('`find`', meanOf('words'), ['`stored: true`', meanOf('column')], 1.2)

  const update = (side: string) => () =>
    pool.query(`UPDATE live.${side} SET status = status + 1 WHERE id <= ${UPDATED}`)
  const updates = await race({ words: update('words'), plain: update('plain') })
  reportRatio(
    `Updating another column of ${figure(UPDATED)} rows`,
    updates.words,
    ['no search', updates.plain],
    1.5,
  )

  let last = rows
  const insert = (side: string) => () =>
    pool.query(
      `INSERT INTO live.${side} (id, title, body) SELECT id + ${(last += INSERTED)}, title, body FROM live.plain WHERE id <= ${INSERTED}`,
    )
  const inserts = await race({ words: insert('words'), column: insert('stored') })
  reportRatio(`Inserting ${INSERTED} rows`, inserts.words, ['`stored: true`', inserts.column], 1)
  await pool.query('DROP SCHEMA live, qbe_live CASCADE')
}
