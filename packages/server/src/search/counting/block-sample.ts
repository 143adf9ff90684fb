import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { plannedAlone, withoutIndex } from '../planner/steering.ts'

/** A table's size on disk. */
export interface TableSize {
  /** Of its largest partition. A block number is read from every partition that has it. */
  readonly blocks: number
  readonly totalBlocks: number
  readonly rows: number
  /** With the values that are stored out of line. */
  readonly bytes: number
}

/** How large a sample must be. */
export interface Precision {
  /** The matches wanted in it. */
  readonly rows: number
  /** The blocks with a match that the trial count, which sizes the sample, must have seen. */
  readonly trialBlocks: number
}

/** Some of the matches, each of which stands for `weight` of them. */
export interface Sample {
  readonly select: (columns: Fragment) => Fragment
  readonly weight: number
  /** The trial's estimate of all the matches. */
  readonly count: number
}

/** If every match in a block were alike, this many blocks would still give a 3.5% standard error. */
export const WANTED_BLOCKS = 800
/** So that a try rarely falls just short. */
export const HEADROOM = { first: 1.25, later: 1.1 }

export const FOR_COUNT: Precision = { rows: 2000, trialBlocks: WANTED_BLOCKS }
/** A value that one row in twenty has gets a standard error of 3%. The trial count is not shown. */
export const FOR_VALUES: Precision = { rows: 20_000, trialBlocks: 200 }

/** Undefined for a view, a foreign table, or a table with a foreign partition. */
export async function measureTable(call: Call): Promise<TableSize | undefined> {
  const table = sql`${call.settings.table.inline()}::regclass::oid`
  const { isLocal, ...tableSize } = await call.one<TableSize & { isLocal: boolean | null }>(sql`
    WITH RECURSIVE family AS (
      SELECT ${table} AS id
      UNION SELECT inhrelid FROM pg_inherits JOIN family ON inhparent = id
    )
    SELECT bool_and(relkind IN ('r', 'm')) AS "isLocal",
      max(size) AS blocks,
      sum(size) AS "totalBlocks",
      sum(size * CASE WHEN reltuples > 0 AND relpages > 0 THEN reltuples / relpages ELSE 30 END) AS rows,
      sum(pg_relation_size(id) + coalesce(pg_relation_size(reltoastrelid), 0))::float8 AS bytes
    FROM family,
      LATERAL ${plannedAlone(sql`SELECT * FROM pg_class WHERE oid = id`)} AS class,
      LATERAL (SELECT pg_relation_size(id) / current_setting('block_size')::float8 AS size) AS sized
    WHERE relkind <> 'p'`)
  return isLocal ? tableSize : undefined
}

/**
 * Sizes a sample by trial counts. Undefined if it would take half the table, or if the matches
 * prove to be fewer than `fewest`.
 */
export async function drawSample(
  call: Call,
  where: Fragment,
  tableSize: TableSize,
  { rows: wantedRows, trialBlocks }: Precision,
  fewest: number,
): Promise<Sample | undefined> {
  const partitions = tableSize.totalBlocks / tableSize.blocks
  let draws = Math.ceil((trialBlocks * HEADROOM.first) / partitions)
  while (draws < tableSize.blocks / 2) {
    const seen = await call.one<{ rows: number; draws: number }>(sql`
      SELECT count(*)::float8 AS rows, count(DISTINCT qbe_draw)::float8 AS draws
      FROM ${sampledBlocks(call, tableSize, draws, sql``, where)}`)
    const count = (seen.rows * tableSize.blocks) / draws
    const shortfall = Math.max(WANTED_BLOCKS / seen.draws, wantedRows / seen.rows, 1)
    if (shortfall > 1) draws = Math.ceil(draws * shortfall)
    // Matches this rare are cheaper to fetch by index than to find by chance.
    const isRare = shortfall > 1 && (count < draws * partitions || draws >= tableSize.blocks / 2)
    if (isRare || count < fewest) return undefined
    // The count is good enough; whoever reads the rows gets a sample of the size that they need.
    if (seen.draws >= trialBlocks) {
      const select = (columns: Fragment): Fragment =>
        sql`SELECT qbe_sample.* FROM ${sampledBlocks(call, tableSize, draws, columns, where)}`
      return { select, weight: tableSize.blocks / draws, count }
    }
    draws = Math.ceil(draws * HEADROOM.later)
  }
  return undefined
}

/**
 * A FROM list of the matches in one random block from each of `draws` equal stretches of the table,
 * which it numbers `qbe_draw`. TABLESAMPLE SYSTEM can miss or double a run of matching rows; here a
 * run is hit in proportion to its length. A hash picks the blocks, so a reload shows the same numbers.
 */
function sampledBlocks(
  { settings }: Call,
  { blocks }: TableSize,
  draws: number,
  columns: Fragment,
  where: Fragment,
): Fragment {
  const place = sql`qbe_draw + (hashint4(qbe_draw) & 65535) / 65536.0::float8`
  const start = (number: Fragment): Fragment => sql`('(' || ${number} || ',0)')::tid`
  // The conditions stand beside the table itself, which they may name with its schema. Their
  // indexes would be read again for each block.
  return sql`(
      SELECT qbe_draw, floor((${place}) * ${blocks / draws}::float8)::bigint AS qbe_block
      FROM generate_series(0, ${draws - 1}::int) AS qbe_draw
    ) AS qbe_draws,
    LATERAL ${plannedAlone(sql`
    SELECT ${columns} FROM ${settings.table}
    WHERE ctid >= ${start(sql`qbe_block`)} AND ctid < ${start(sql`qbe_block + 1`)}
      AND ${withoutIndex(where)}`)} AS qbe_sample`
}
