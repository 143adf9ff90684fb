import type { Transaction } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { ImportReport } from './report.ts'

/** A redirect may lead to another. Longer chains than this are loops. */
const maxHops = 5

/** A source that knows nothing of aliases, such as an export of one page, leaves them as they are. */
export async function keepAliases(tx: Transaction): Promise<void> {
  await tx.execute(sql`
    UPDATE staged_pages staged
    SET doc = staged.doc || jsonb_build_object('aliases', old.doc -> 'aliases')
    FROM wiki_pages old
    WHERE old.doc ->> 'path' = staged.path AND old.doc ? 'aliases' AND NOT staged.doc ? 'aliases'`)
}

/** Makes each staged redirect an alias of its page, whether that is staged or already in the wiki. */
export async function addRedirects(tx: Transaction, report: ImportReport): Promise<void> {
  if (report.redirects === 0) return
  for (let hop = 0; hop < maxHops; hop++) {
    const followed = await tx.execute(sql`
      UPDATE staged_redirects redirect SET target = next.target FROM staged_redirects next
      WHERE next.path = redirect.target AND next.target <> redirect.target`)
    if (followed === 0) break
  }
  const aliases = sql`
    SELECT target AS page, array_agg(title) AS titles, count(*)::int AS count
    FROM staged_redirects GROUP BY target`
  const addTo = async (table: Fragment, isTarget: Fragment): Promise<number> => {
    const { count } = await tx.one<{ count: number }>(sql`
      WITH added AS (
        UPDATE ${table} SET doc = doc || jsonb_build_object('aliases', ARRAY(
          SELECT jsonb_array_elements_text(doc -> 'aliases') UNION SELECT unnest(titles) ORDER BY 1))
        FROM (${aliases}) aliases WHERE ${isTarget}
        RETURNING count)
      SELECT coalesce(sum(count), 0)::int AS count FROM added`)
    return count
  }
  const kept =
    (await addTo(sql`staged_pages`, sql`path = page`)) +
    (await addTo(
      sql`wiki_pages`,
      sql`doc ->> 'path' = page AND NOT EXISTS (SELECT FROM staged_pages WHERE path = page)`,
    ))
  report.skip('redirect, kept as another name for its page', kept)
  report.skip('redirect to a page that is not in the wiki', report.redirects - kept)
}
