import type { Database } from '@qbe-kit/pg'
import { createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { z } from 'zod'
import { pages } from '../pages.ts'
import { logError } from './log.ts'

export interface Context {
  db: Database
}

/** What a hit shows, and an export holds. */
export const summary = z.object({
  id: z.string(),
  title: z.string(),
  path: z.string(),
  keywords: z.array(z.string()),
  author: z.string().nullable(),
  modified: z.string().nullable(),
  words: z.number(),
  excerpt: z.string(),
})

export const summaryColumns = sql`id,
  doc ->> 'title' AS title,
  doc ->> 'path' AS path,
  doc -> 'keywords' AS keywords,
  doc ->> 'author' AS author,
  doc ->> 'modified' AS modified,
  doc -> 'words' AS words,
  doc ->> 'excerpt' AS excerpt`

export const search = createSearch(pages, {
  db: (context: Context) => context.db,
  select: summaryColumns,
  row: summary,
  defaultOrder: [['modified', true]],
  onError: (error) => logError(error.cause ?? error),
})
