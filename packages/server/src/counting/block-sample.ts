import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'

/** A table's size on disk, in blocks. */
export interface Extent {
  /** Of its largest partition. A block number is read from every partition that has it. */
  readonly blocks: number
  readonly totalBlocks: number
}

/** Undefined for a view, a foreign table, or a table with a foreign partition. */
export async function measureTable(call: Call): Promise<Extent | undefined> {
  const { isLocal, ...extent } = await call.one<Extent & { isLocal: boolean | null }>(sql`
    WITH RECURSIVE family AS (
      SELECT ${call.settings.table.inline()}::regclass::oid AS id
      UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = id
    )
    SELECT bool_and(relkind IN ('r', 'm')) AS "isLocal", max(size) AS blocks, sum(size) AS "totalBlocks"
    FROM family JOIN pg_class ON pg_class.oid = id,
      LATERAL (SELECT pg_relation_size(id) / current_setting('block_size')::float8 AS size) AS sized
    WHERE relkind <> 'p'`)
  return isLocal ? extent : undefined
}

/**
 * A FROM list that reads one random block from each of `draws` equal stretches of the table, and
 * numbers it `qbe_draw`. TABLESAMPLE SYSTEM can miss or double a run of matching rows; here a run
 * is hit in proportion to its length. A hash picks the blocks, so a reload shows the same numbers.
 */
export function sampledBlocks({ settings }: Call, { blocks }: Extent, draws: number): Fragment {
  const block = sql`floor((qbe_draw + (hashint4(qbe_draw) & 65535) / 65536.0::float8) * ${blocks / draws}::float8)::bigint`
  const start = (number: Fragment): Fragment => sql`('(' || ${number} || ',0)')::tid`
  return sql`(SELECT qbe_draw, ${block} AS qbe_block FROM generate_series(0, ${draws - 1}::int) AS qbe_draw) AS qbe_draws,
    LATERAL (SELECT * FROM ${settings.table} WHERE ctid >= ${start(sql`qbe_block`)} AND ctid < ${start(sql`qbe_block + 1`)} OFFSET 0) AS ${settings.alias}`
}
