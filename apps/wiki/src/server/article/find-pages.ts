import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { posix } from 'node:path'
import { elementsOf, type Content, type LinkTarget } from '../../content/content.ts'

/**
 * The path of the page that each link means, if there is one. Of several pages with the name, the
 * one that has it exactly wins, and then one in the folder of the page `from`.
 */
export async function findPages(
  db: Database,
  links: LinkTarget[],
  { from = '/', signal }: { from?: string; signal?: AbortSignal | undefined },
): Promise<(string | null)[]> {
  const names = links.map(({ page, file = '' }) => page ?? file)
  const fileNames = links.map(({ file }) => (file ? `*/${posix.basename(file)}` : null))
  const folder = posix.join(posix.dirname(from), '/')
  const found = await db.query<{ path: string | null }>(
    sql`
      SELECT (
        SELECT path
        FROM (
          SELECT doc ->> 'path' AS path, doc FROM wiki_pages
          WHERE wiki_names(doc) && ARRAY[wiki_name(name), wiki_name(coalesce(file_name, name))]
          OFFSET 0
        ) named
        ORDER BY path = ${folder} || name AND file_name IS NOT NULL DESC,
          path IN (name, '/' || name) DESC,
          (right(path, length(name)) = name OR right(name, length(path)) = path) AND file_name IS NOT NULL DESC,
          doc ->> 'title' = name DESC,
          coalesce(doc -> 'aliases' ? name, false) DESC,
          wiki_name(name) = ANY (wiki_names(doc)) DESC,
          starts_with(path, ${folder}) DESC,
          length(path), path
        LIMIT 1
      ) AS path
      FROM unnest(${names}::text[], ${fileNames}::text[]) WITH ORDINALITY AS links (name, file_name, place)
      ORDER BY place`,
    { signal },
  )
  return found.map(({ path }) => path)
}

/** Sets each link's `page` to a path in the wiki, or takes it off if the wiki has no such page. */
export async function resolveLinks(
  db: Database,
  content: Content,
  options: { from: string; signal: AbortSignal | undefined },
): Promise<void> {
  const links = elementsOf(content).filter(({ page, file }) => page ?? file)
  const paths = links.length > 0 ? await findPages(db, links, options) : []
  for (const [at, link] of links.entries()) {
    const path = paths[at]
    delete link.file
    if (path) link.page = path
    else {
      delete link.page
      delete link.anchor
    }
  }
}
