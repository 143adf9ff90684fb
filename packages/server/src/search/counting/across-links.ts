import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { counted } from './groups.ts'
import { recentEstimates } from '../planner/estimates.ts'

/** The way from a row's own column to the keys in a link table, which may hold a pair twice. */
interface Crossing {
  readonly own: Fragment
  readonly links: Fragment
}

/** Each key that the rows reach, as `qbe_value`, with its `qbe_count` of rows. */
export async function acrossLinks(
  call: Call,
  crossing: Crossing,
  rows: Fragment,
  isSample: boolean,
): Promise<Fragment> {
  const { own, links } = crossing
  const isKey =
    own.inline() === call.settings.qbe.key.map((name) => sql.identifier(name).inline()).join()
  // Without an index, a look-up reads the whole link table, so only a join will do.
  const looksUp = (isKey || isSample) && (await isIndexed(call, crossing))
  if (looksUp && isKey) {
    // One scan for all the rows takes half the time of one for each.
    return sql`(
      SELECT qbe_to AS qbe_value, count(*) AS qbe_count
      FROM (SELECT DISTINCT qbe_from, qbe_to ${linksFrom(links, rows)}) AS qbe_linked
      GROUP BY 1
    )`
  }
  // In order, one look-up finds its part of the index still in the processor's cache.
  const values = sql`(SELECT * FROM ${counted(rows)} AS qbe_counted ORDER BY qbe_value)`
  // For a sample the planner would read the whole link table.
  const linked = looksUp
    ? sql`SELECT qbe_count, unnest(ARRAY(
          SELECT DISTINCT qbe_to FROM (${links}) AS qbe_links WHERE qbe_from = qbe_value
        )) AS qbe_to
        FROM ${values} AS qbe_own`
    : sql`SELECT DISTINCT qbe_value, qbe_count, qbe_to
        FROM ${values} AS qbe_own JOIN (${links}) AS qbe_links ON qbe_from = qbe_value`
  return sql`(
    SELECT qbe_to AS qbe_value, sum(qbe_count) AS qbe_count FROM (${linked}) AS qbe_linked GROUP BY 1
  )`
}

const linksFrom = (links: Fragment, rows: Fragment): Fragment =>
  sql`FROM (${links}) AS qbe_links WHERE qbe_from = ANY(ARRAY(SELECT qbe_value FROM ${rows} AS qbe_read))`

/** Whether the planner would find some rows' links by an index. */
async function isIndexed(call: Call, { own, links }: Crossing): Promise<boolean> {
  const rows = sql`(SELECT ${own} AS qbe_value FROM ${call.settings.table})`
  const [estimate] = await recentEstimates(call, [
    sql`ARRAY(SELECT qbe_to ${linksFrom(links, rows)}) IS NULL`,
  ])
  return estimate?.lookUps.includes('= ANY') ?? false
}
