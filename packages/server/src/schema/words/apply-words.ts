import { QbeError } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { ensureIndex } from '../apply/indexes.ts'
import type { Run } from '../apply/run.ts'
import { identifierOf, titleOf, type Relation } from '../catalog.ts'
import { attempt, isRefusal } from '../connection.ts'
import { readMark, writeMark } from '../mark.ts'
import { purposeOf, type Need, type TableNeeds, type WordsNeed } from '../needs.ts'
import { publicationsOfSchema } from '../publications.ts'
import { batchStatement } from './batch.ts'
import { createWords, dropStatement, WORDS_INDEX } from './ddl.ts'
import { fillWords, runBatch } from './fill.ts'
import { equal } from './objects.ts'
import { readWordsState, readWordsViews, type WordsState } from './state.ts'

export const indexOfWords = ({ name, helpers, claims }: WordsNeed): Need => ({
  name: `${name}_gin`,
  definition: WORDS_INDEX,
  using: 'gin',
  helpers,
  claims,
})

/** Makes, fills and indexes one table of words, or whatever of that is left to do. */
export async function applyWords(run: Run, relation: Relation, need: WordsNeed): Promise<void> {
  const { db, options } = run
  const { words } = need
  const purpose = `the words of ${titleOf(relation)} for ${purposeOf(need)}`
  const state = await ensureObjects(run, relation, need, purpose)
  const { tasks, view, data } = state.objects

  const open = await db.query<{ task: string; place: string }>(
    sql`SELECT task, ctid::text AS place FROM ${tasks} WHERE task <> 'row'`,
  )
  const isThorough = options.repair === true || open.some(({ task }) => task === 'repair')
  // The view refuses to answer for any reason that a fill mends, such as a new partition.
  const needsFill =
    open.length > 0 ||
    isThorough ||
    isRefusal(await attempt(db.query(sql`SELECT FROM ${view} LIMIT 1`)))
  let written = 0
  if (needsFill) {
    await refuseRowSecurity(run, relation)
    const message = `${isThorough ? 'Checking' : 'Filling'} ${purpose}`
    await run.step(message, sql`-- ${sql.raw(message.replace(/\s/g, ' '))}`, async () => {
      written = await fillWords(run, words, state.objects, isThorough)
    })
  }
  // The build waits for older transactions, so those that lost to the fill have left their keys by now.
  const index = await ensureIndex(run, state.data, indexOfWords(need))
  written += await redoRows(run, need, state)
  if (written > 0) run.result.changes.push(`-- Wrote ${written} rows of ${data.inline()}`)
  if (written > 0 || index?.isNew) await run.step(`Analyzing ${purpose}`, sql`ANALYZE ${data}`)
  if (open.length > 0)
    await db.execute(
      sql`DELETE FROM ${tasks} WHERE ctid = ANY(${open.map(({ place }) => place)}::tid[])`,
    )
}

async function ensureObjects(
  run: Run,
  relation: Relation,
  need: WordsNeed,
  purpose: string,
): Promise<WordsState> {
  const { db } = run
  const { words, analysis, name, claims } = need
  const found = await readWordsState(db, relation, words)
  if (found?.hasTriggers) return found
  await refuseRowSecurity(run, relation)
  // A function's body is not checked until it runs.
  const read = [...words.key.map((column) => sql.identifier(column)), words.vector.words]
  await run.execute(
    `Reading ${purpose}`,
    sql`SELECT ${sql.list(read)} FROM ${identifierOf(relation)} WHERE FALSE`,
  )
  await run.blockingChange(
    `Adding triggers that keep ${purpose}`,
    createWords(words, analysis, writeMark(name, claims)),
  )
  const state = (await readWordsState(db, relation, words)) as WordsState
  for (const { name } of await db.query<{ name: string }>(
    publicationsOfSchema(sql`${sql.identifier(state.data.schema).inline()}`),
  )) {
    run.warn(
      `The publication ${name} now has ${titleOf(state.data)} too, which would stop a subscriber. Publish FOR TABLES IN SCHEMA instead.`,
    )
  }
  return state
}

async function refuseRowSecurity({ db }: Run, relation: Relation): Promise<void> {
  if ((await db.execute(sql`SELECT WHERE row_security_active(${relation.oid}::oid)`)) === 0) return
  const message = `Row-level security hides rows of ${titleOf(relation)} from this role, so it cannot fill their words. Apply as a role with BYPASSRLS.`
  throw new QbeError('invalid_definition', message)
}

/** The rows whose writers could not change what the fill had written after their snapshots. */
async function redoRows(run: Run, { words }: WordsNeed, { objects }: WordsState): Promise<number> {
  const { tasks, keyColumns } = objects
  const texts = sql.list(keyColumns.map((column) => sql`${column}::text`))
  const next = sql`SELECT ctid::text AS place, ARRAY[${texts}] AS key FROM ${tasks} WHERE task = 'row' LIMIT 1`
  let written = 0
  for (let row; (row = await run.db.maybeOne<{ place: string; key: (string | null)[] }>(next));) {
    const values = row.key.map((value) => sql.value(value))
    written += (
      await runBatch(
        run,
        run.db,
        batchStatement(words, objects, (key) => equal(key, values), true),
      )
    ).written
    await run.db.execute(sql`DELETE FROM ${tasks} WHERE ctid = ${row.place}::tid`)
  }
  return written
}

/** Old code may still be reading them, so only pruning drops words. */
export async function dropStaleWords(run: Run, { relation, words }: TableNeeds): Promise<void> {
  for (const view of await readWordsViews(run.db, relation)) {
    if (!readMark(view) || words.some(({ name }) => name === view.name)) continue
    const place = `the words ${view.name} of ${titleOf(relation)}`
    if (run.options.prune)
      await run.blockingChange(
        `Dropping ${place}`,
        dropStatement(view.name, identifierOf(relation).inline()),
      )
    else
      run.warn(
        `Kept ${place}: they are of an earlier definition or another registry, and each write still keeps them. Pruning drops them.`,
      )
  }
}
