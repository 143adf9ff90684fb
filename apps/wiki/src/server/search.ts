import type { Database } from '@qbe-kit/pg'
import { createSearch } from '@qbe-kit/server'
import { sql, type Fragment } from '@qbe-kit/sql'
import { z } from 'zod'
import { definePages } from '../pages.ts'
import { logError } from './log.ts'

export interface Context {
  db: Database
}

/** What an export of the hits holds. */
export const summaryColumns = sql`id,
  doc ->> 'title' AS title,
  doc ->> 'path' AS path,
  doc -> 'keywords' AS keywords,
  doc ->> 'author' AS author,
  doc ->> 'modified' AS modified,
  doc -> 'words' AS words,
  doc ->> 'excerpt' AS excerpt`

export const hitColumns = sql`${summaryColumns}, coalesce(doc -> 'aliases', '[]') AS aliases`

/** In format 1, the end of a very long page is in `overflow`. */
export const wholeText = sql`concat(doc ->> 'body', doc ->> 'overflow')`

/** What a hit shows. */
export const hit = z.object({
  id: z.string(),
  title: z.string(),
  path: z.string(),
  keywords: z.array(z.string()),
  author: z.string().nullable(),
  modified: z.string().nullable(),
  words: z.number(),
  excerpt: z.string(),
  aliases: z.array(z.string()),
})

/** The pages, searched in a language, as rows of these columns. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the registry gives the type
export function searchPages<Row>(stemmer: string, select: Fragment, row?: z.ZodType<Row>) {
  return createSearch(definePages(stemmer), {
    db: (context: Context) => context.db,
    select,
    row,
    onError: (error) => logError(error.cause ?? error),
  })
}

export type PageSearch = ReturnType<typeof searchPages<z.infer<typeof hit>>>
