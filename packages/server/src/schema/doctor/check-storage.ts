import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { NOT_READY } from '../../search/call/failure.ts'
import { estimateRows, identifierOf, titleOf, type Relation } from '../catalog.ts'
import { attempt, isRefusal } from '../connection.ts'
import type { PlacedField, WordsNeed } from '../needs.ts'
import {
  PUBLICATION_FIX,
  publicationsAgainstColumns,
  publicationsOfSchema,
} from '../publications.ts'
import { indexOfWords } from '../words/apply-words.ts'
import { freshWords } from '../words/lexemes.ts'
import { readWordsState, readWordsViews } from '../words/state.ts'
import { checkIndex } from './check-indexes.ts'
import { problemOf } from './check-sql.ts'
import { RUN_APPLY, type Problem } from './finding.ts'

/** About a second's work, which finds a fault that one row in 200 has. */
const SAMPLED_ROWS = 1000
/** A row trigger that runs BEFORE UPDATE, in pg_trigger's bits. */
const BEFORE_UPDATE = 19

/** Compares stored words with fresh ones in some rows from all over the table. */
async function checkFreshness(
  db: Queryable,
  relation: Relation,
  differs: Fragment,
  fix: string,
): Promise<Problem | undefined> {
  const table = identifierOf(relation)
  const rows = await estimateRows(db, table)
  // The estimate of a table that was never analyzed is rough, so a small one is read whole.
  const percent = rows < 3 * SAMPLED_ROWS ? 100 : (100 * SAMPLED_ROWS) / rows
  const found = await attempt(
    db.one<{ stale: number; rows: number }>(sql`
      SELECT count(*) FILTER (WHERE ${differs})::int AS stale, count(*)::int AS rows
      FROM ${table} TABLESAMPLE SYSTEM (${percent})`),
  )
  if (isRefusal(found) || found.stale === 0) return undefined
  const message = `${found.stale} of ${found.rows} sampled rows have other words stored than their text now gives`
  return { level: 'error', code: 'stale_words', message, fix }
}

export async function checkWords(
  db: Queryable,
  relation: Relation,
  need: WordsNeed,
): Promise<(Problem | undefined)[]> {
  const { words } = need
  const error = (message: string): Problem[] => [
    { level: 'error', code: 'missing_words', message, fix: RUN_APPLY },
  ]
  const fields = sql.list(words.fields.map(({ text }) => text))
  const read = await attempt(
    db.query(sql`SELECT ${fields} FROM ${identifierOf(relation)} WHERE FALSE`),
  )
  if (isRefusal(read)) return [problemOf(read, relation)]
  const state = await readWordsState(db, relation, words)
  if (!state) return error('its table of words is missing')
  if (!state.hasTriggers)
    return error('the triggers that keep its words are missing, or have been disabled')
  const { objects, data } = state
  const shown = await attempt(db.query(sql`SELECT FROM ${objects.view} LIMIT 1`))
  if (isRefusal(shown)) return error(shown.message.replace(NOT_READY, '').replace(/\. Run .*/, ''))
  const left = await attempt(db.execute(sql`SELECT FROM ${objects.tasks} LIMIT 1`))
  if (left === 1) return error('some rows were written during a fill, and wait for their words')

  const differs = sql`${freshWords(words, objects)} IS DISTINCT FROM (SELECT qbe_words FROM ${objects.view} WHERE ${words.isOf(objects.alias)})`
  const publications = await db.query<{ name: string }>(
    publicationsOfSchema(sql`${sql.identifier(data.schema).inline()}`),
  )
  const { problem } = await checkIndex(db, data, indexOfWords(need))
  return [
    problem?.code === 'unused_index' ? undefined : problem,
    await checkFreshness(db, relation, differs, 'Run `qbe apply --repair`.'),
    ...publications.map(({ name }): Problem => ({
      level: 'warning',
      code: 'published_words',
      message: `the publication ${name} has its table of words, which would stop a subscriber`,
      fix: 'Publish FOR TABLES IN SCHEMA, in place of FOR ALL TABLES.',
    })),
  ]
}

/** What a generated column that is in place does to the table's writes, and whether it is still right. */
export async function checkColumn(
  db: Queryable,
  relation: Relation,
  { field }: PlacedField,
): Promise<(Problem | undefined)[]> {
  const { column, context, definition } = field
  if (!column) return []
  const publications = await db.query<{ name: string }>(
    publicationsAgainstColumns(sql`${relation.oid}::oid::regclass`),
  )
  const blocked = publications.map(({ name }): Problem => ({
    level: 'error',
    code: 'blocked_writes',
    message: `its generated column fails every UPDATE and DELETE: the table has REPLICA IDENTITY FULL, and the publication ${name} leaves it out`,
    fix: PUBLICATION_FIX,
  }))
  if (definition.expressionType !== 'tsvector' || !definition.expression) return blocked

  const triggers = await db.query<{ name: string }>(sql`
    SELECT tgname AS name FROM pg_trigger
    WHERE tgrelid = ${relation.oid} AND tgtype & ${BEFORE_UPDATE} = ${BEFORE_UPDATE} AND tgenabled <> 'D' LIMIT 1`)
  const move = "Use textSearch with stored: 'table'"
  const recompute = `UPDATE ${titleOf(relation)} SET ${column.name} = DEFAULT`
  return [
    ...blocked,
    ...triggers.map(({ name }): Problem => ({
      level: 'warning',
      code: 'costly_updates',
      message: `the trigger ${name} makes every UPDATE compute its generated column again`,
      fix: `${move}.`,
    })),
    await checkFreshness(
      db,
      relation,
      sql`${context.expression} IS DISTINCT FROM ${definition.expression}`,
      `Run \`${recompute}\`, in batches on a large table. Or: ${move}, which \`qbe apply --repair\` mends online.`,
    ),
  ]
}

export async function checkLeftoverWords(
  db: Queryable,
  relation: Relation,
  needed: ReadonlySet<string>,
): Promise<Problem[]> {
  return (await readWordsViews(db, relation))
    .filter(({ name }) => !needed.has(name))
    .map(({ name }) => ({
      level: 'warning',
      code: 'leftover_words',
      message: `each write of ${titleOf(relation)} keeps the words ${name}, which no helper here uses`,
      fix: 'Once no running code needs them, run `qbe apply --prune`.',
    }))
}
