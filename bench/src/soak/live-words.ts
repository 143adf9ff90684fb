import { defineQbe, textSearch, type Qbe } from '@qbe-kit/core'
import { createDatabase, isTransient, type Database } from '@qbe-kit/pg'
import { applyRegistry } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { setTimeout as sleep } from 'node:timers/promises'
import { seeded } from '../common/random.ts'

const ROWS = 2000
const WORDS = ['newt', 'toad', 'frog', 'eel', 'pike']
const LEVELS = ['read committed', 'repeatable read', 'serializable'] as const

/** Two definitions, so that each `apply` builds the words anew and prunes the others. */
const REGISTRIES = ['english', 'simple'].map(
  (language) =>
    defineQbe({
      table: 'live_notes',
      key: 'id',
      helpers: { text: textSearch('title', language, { stored: 'table' }) },
    }) as Qbe,
)

export interface WordsOutcome {
  readonly writes: number
  readonly rebuilds: number
  /** Writes that failed for anything but a fault or a conflict, and rows whose words are wrong at the end. */
  readonly wrong: number
}

/** Writers at every isolation level, while a table of words is rebuilt again and again through the faults. */
export async function keepWordsLive(
  admin: Database,
  url: string,
  end: number,
): Promise<WordsOutcome> {
  await admin.execute(sql`CREATE TABLE live_notes (id int PRIMARY KEY, title text)`)
  await admin.execute(
    sql`INSERT INTO live_notes SELECT id, 'newt' FROM generate_series(1, ${ROWS}::int) AS id`,
  )
  const db = createDatabase(url)
  let [writes, rebuilds, wrong] = [0, 0, 0]

  async function write(isolation: (typeof LEVELS)[number], seed: number): Promise<void> {
    const random = seeded(seed)
    while (Date.now() < end) {
      const id = 1 + random.below(ROWS)
      const statement =
        random.below(5) === 0
          ? sql`DELETE FROM live_notes WHERE id = ${id}`
          : sql`INSERT INTO live_notes VALUES (${id}, ${random.pick(WORDS)}) ON CONFLICT (id) DO UPDATE SET title = excluded.title`
      try {
        await db.transaction((tx) => tx.execute(statement), { isolation })
        writes++
      } catch (error) {
        if (!isTransient(error)) console.error(error, ++wrong)
      }
      await sleep(50)
    }
  }
  const current = (): Qbe => REGISTRIES[rebuilds % REGISTRIES.length] as Qbe
  async function rebuild(): Promise<void> {
    while (Date.now() < end) {
      // A fault stops it anywhere, and the next try goes on from there.
      await applyRegistry(db, current(), { prune: true }).then(
        () => Date.now() < end && rebuilds++,
        () => undefined,
      )
      await sleep(2000)
    }
  }
  await Promise.all([...LEVELS.map((level, at) => write(level, at + 1)), rebuild()])
  await applyRegistry(admin, current())
  for (const text of WORDS)
    wrong += await admin.execute(
      sql`SELECT FROM live_notes WHERE (title = ${text}) <> (${current().where({ text })})`,
    )
  await db.close()
  return { writes, rebuilds, wrong }
}
