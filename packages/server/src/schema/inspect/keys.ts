import { QbeError } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { titleOf, type Relation } from '../catalog.ts'
import { isText, type Column } from './columns.ts'

export interface Key {
  readonly columns: readonly string[]
  /** How it was chosen, when no constraint vouches for it. */
  readonly doubt?: string
}

const ORDERED_TYPE = /^(int[248]|numeric|float[48]|bool|uuid|date|time(stamp)?(tz)?)$/
/** The key ends every B-tree index, and an index has at most 32 columns. */
const MAX_KEY_COLUMNS = 16

export const namesOf = (table: Fragment, numbers: Fragment): Fragment => sql`ARRAY(
  SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY AS listed (number, place)
  JOIN pg_attribute ON attrelid = ${table} AND attnum = number ORDER BY place)`

export async function findKey(
  db: Queryable,
  relation: Relation,
  columns: readonly Column[],
  sample: Fragment,
): Promise<Key> {
  const unique = await db.query<Key>(sql`
    SELECT ${namesOf(sql`indrelid`, sql`(indkey::int2[])[0:indnkeyatts - 1]`)} AS columns
    FROM pg_index
    WHERE indrelid = ${relation.oid} AND indisunique AND indisvalid
      AND indpred IS NULL AND indexprs IS NULL
    ORDER BY indisprimary DESC, indnkeyatts, indexrelid`)
  const notNull = columns.filter((column) => column.notNull).map(({ name }) => name)
  const declared = unique.find((key) => key.columns.every((name) => notNull.includes(name)))
  return declared ?? guessKey(db, relation, columns, sample)
}

async function guessKey(
  db: Queryable,
  relation: Relation,
  columns: readonly Column[],
  sample: Fragment,
): Promise<Key> {
  const likeness = ({ name }: Column): number =>
    Number(/^id$/i.test(name)) + Number(/id$/i.test(name))
  const candidates = columns
    .filter((column) => !column.isArray)
    .filter((column) => ORDERED_TYPE.test(column.type) || isText(column) || column.labels)
    .sort((a, b) => likeness(b) - likeness(a))
    .map(({ name }) => name)
  const holds = async (test: Fragment): Promise<boolean> =>
    (await db.one<{ holds: boolean }>(sql`SELECT ${test} AS holds FROM ${sample}`)).holds
  const isUnique = (names: string[]): Promise<boolean> =>
    holds(sql`count(DISTINCT (${sql.list(names.map((name) => sql.identifier(name)))})) = count(*)`)

  const filled: string[] = []
  const doubt = 'No constraint makes this key unique and not null, but it is in the sampled rows.'
  for (const name of candidates) {
    if (!(await holds(sql`count(${sql.identifier(name)}) = count(*)`))) continue
    if (await isUnique([name])) return { columns: [name], doubt }
    filled.push(name)
  }
  const widest = filled.slice(0, MAX_KEY_COLUMNS)
  for (let size = 2; size <= widest.length; size++) {
    if (await isUnique(widest.slice(0, size))) return { columns: widest.slice(0, size), doubt }
  }
  if (candidates.length === 0) {
    const message = `${titleOf(relation)} has no column that can be a key. Add one that is unique and never null.`
    throw new QbeError('invalid_definition', message)
  }
  return {
    columns: widest.length > 0 ? widest : candidates.slice(0, 1),
    doubt: 'Nothing here is unique and not null. Add a key that is, or paging will skip rows.',
  }
}
