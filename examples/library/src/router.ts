import type { Database } from '@qbe-kit/pg'
import { createSearch, searchProcedures } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { initTRPC } from '@trpc/server'
import { z } from 'zod'
import { books } from './books.ts'

const book = z.object({
  id: z.number(),
  title: z.string(),
  publisher: z.string(),
  format: z.string().nullable(),
  price: z.string(),
  published: z.string(),
  stars: z.array(z.number()),
  subjects: z.array(z.string()),
})

export const search = createSearch(books, {
  db: (context: { db: Database }) => context.db,
  select: sql`id, title, format, price, published,
    (SELECT name FROM publishers WHERE id = books.publisher_id) AS publisher,
    ARRAY(SELECT stars FROM reviews WHERE book_id = books.id ORDER BY stars DESC) AS stars,
    ARRAY(
      SELECT name FROM subjects JOIN book_subjects ON subject_id = subjects.id
      WHERE book_id = books.id ORDER BY name
    ) AS subjects`,
  row: book,
})

const t = initTRPC.context<{ db: Database }>().create()

export const router = t.router({ books: searchProcedures(t.procedure, search) })

export type Router = typeof router
export type Book = z.infer<typeof book>
