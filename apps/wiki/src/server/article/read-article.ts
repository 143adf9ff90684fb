import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { TRPCError } from '@trpc/server'
import { z } from 'zod'
import type { Content } from '../../content/content.ts'
import { fromText } from '../../content/from-text.ts'
import { hit, hitColumns, wholeText } from '../search.ts'
import { findPages, resolveLinks } from './find-pages.ts'

const storedPage = hit.extend({
  /** Plain text, with a blank line between paragraphs. */
  body: z.string(),
  externalLinks: z.boolean(),
  language: z.string().nullable(),
  structure: z.custom<Content | null>(),
})

export type StoredPage = z.infer<typeof storedPage>

/** The page at a path, or else the one that has the path for its title or an alias. */
export async function readPage(
  db: Database,
  typedPath: string,
  signal: AbortSignal | undefined,
): Promise<StoredPage> {
  const at = (path: string): Promise<StoredPage | undefined> =>
    db.maybeOne(
      sql`
        SELECT ${hitColumns}, ${wholeText} AS body, doc -> 'externalLinks' AS "externalLinks",
          structure, (SELECT language FROM wiki_settings) AS language
        FROM wiki_pages WHERE doc ->> 'path' = ${path}`,
      { row: storedPage, signal },
    )
  // PostgreSQL refuses NUL, and no stored path holds one.
  const path = typedPath.normalize('NFC').replaceAll('\0', '\uFFFD')
  let page = await at(path)
  if (!page) {
    const name = path.replace(/^\//, '').replaceAll('_', ' ')
    const [other] = await findPages(db, [{ page: name }], { signal })
    page = other ? await at(other) : undefined
  }
  if (!page) throw new TRPCError({ code: 'NOT_FOUND', message: 'There is no page at this path.' })
  return page
}

export type Article = Omit<StoredPage, 'structure'> & { content: Content }

/** A whole page, ready to show. */
export async function readArticle(
  db: Database,
  path: string,
  signal: AbortSignal | undefined,
): Promise<Article> {
  const { structure, ...page } = await readPage(db, path, signal)
  const hasTitleLine = page.body.startsWith(`${page.title}\n\n`)
  const content = structure ?? fromText(page.body.slice(hasTitleLine ? page.title.length : 0))
  await resolveLinks(db, content, { from: page.path, signal })
  return { ...page, content }
}
