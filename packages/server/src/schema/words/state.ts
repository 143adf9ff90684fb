import type { WordsTable } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { findRelation, type Existing, type Relation } from '../catalog.ts'
import { dataTableOf } from './ddl.ts'
import { objectsOf, type WordsObjects } from './objects.ts'
import { hasSoundTriggers } from './triggers.ts'

/** A table of words as the database has it. */
export interface WordsState {
  readonly data: Relation
  readonly objects: WordsObjects
  readonly hasTriggers: boolean
}

/** Undefined if it has to be made. */
export async function readWordsState(
  db: Queryable,
  relation: Relation,
  words: WordsTable,
): Promise<WordsState | undefined> {
  const table = sql`${relation.oid}::oid`
  const found = await db.maybeOne<{ home: string; name: string; hasTriggers: boolean | null }>(sql`
    SELECT nspname AS home, relname AS name, ${hasSoundTriggers(words, table)} AS "hasTriggers"
    FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE pg_class.oid = ${dataTableOf(words, table)}`)
  const data = found && (await findRelation(db, [found.home, found.name]))
  if (!data) return undefined
  const objects = objectsOf(words, sql.identifier(relation.schema), sql.identifier(found.home))
  return { data, objects, hasTriggers: found.hasTriggers === true }
}

/** The views of all the tables of words that this table's triggers keep. */
export const readWordsViews = (db: Queryable, { oid }: Relation): Promise<Existing[]> =>
  db.query<Existing>(sql`
    SELECT shown.relname AS name, '' AS signature, obj_description(shown.oid, 'pg_class') AS comment
    FROM pg_trigger JOIN pg_class app ON app.oid = tgrelid
    JOIN pg_class shown ON (shown.relnamespace, shown.relname, shown.relkind) = (app.relnamespace, tgname, 'v')
    WHERE tgrelid = ${oid} AND tgparentid = 0 ORDER BY shown.oid`)
