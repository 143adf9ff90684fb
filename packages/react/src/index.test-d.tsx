import { defineQbe, scalar, type Criteria } from '@qbe-kit/core'
import { createSearch, searchProcedures } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { createTRPCClient } from '@trpc/client'
import { initTRPC } from '@trpc/server'
import pg from 'pg'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { QbeForm, QbeSearch } from './index.ts'

const books = defineQbe({
  table: 'books',
  key: 'id',
  helpers: { year: scalar('year', { type: 'int' }) },
})
const row = z.object({ added: z.coerce.date() })
const t = initTRPC.create()
export const router = t.router({
  books: searchProcedures(
    t.procedure,
    createSearch(books, { db: new pg.Pool(), select: sql`added`, row }),
  ),
})
const trpc = createTRPCClient<typeof router>({ links: [] })

export const uses = [
  <QbeForm
    qbe={books}
    onSubmit={({ criteria }) => expectTypeOf(criteria).toEqualTypeOf<Criteria<typeof books>>()}
  />,
  // A Date is a string after JSON.
  <QbeSearch
    qbe={books}
    client={trpc.books}
    renderHit={(hit) => expectTypeOf(hit.row).toEqualTypeOf<{ added: string }>()}
  />,
  // @ts-expect-error no such field
  <QbeForm qbe={books} fields={['yaer']} />,
  // @ts-expect-error a year is a number
  <QbeForm qbe={books} defaultValues={{ criteria: { year: 'x' } }} />,
  // @ts-expect-error no such order
  <QbeForm qbe={books} values={{ orderBy: ['yaer'] }} />,
]
