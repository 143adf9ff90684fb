import { defineQbe, scalar, type Criteria } from '@qbe-kit/core'
import { createSearch, searchProcedures } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { createTRPCClient } from '@trpc/client'
import { createTRPCReact } from '@trpc/react-query'
import { initTRPC } from '@trpc/server'
import { createTRPCContext } from '@trpc/tanstack-react-query'
import pg from 'pg'
import type { ComponentProps } from 'react'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import { QbeForm, QbeSearch, useQbeSearch } from './index.ts'
import type {
  QbeClient,
  QbeSearchHandle,
  QbeSearchOptions,
  QbeSearchProps,
  QbeSource,
} from './index.ts'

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

type Row = { added: string }
const api = createTRPCReact<typeof router>()
const { useTRPC } = createTRPCContext<typeof router>()
const films = defineQbe({ table: 'films', key: 'id', helpers: { minutes: scalar('minutes') } })
declare const handmade: QbeClient<Row>
declare const orders: string[]

export function Clients() {
  const [options, utils] = [useTRPC().books, api.useUtils().books]
  expectTypeOf(useQbeSearch({ qbe: books, client: options }).hits?.[0]?.row).toEqualTypeOf<
    Row | undefined
  >()
  return [
    <QbeSearch
      qbe={books}
      client={options}
      renderHit={(hit) => expectTypeOf(hit.row).toEqualTypeOf<Row>()}
    />,
    <QbeSearch
      qbe={books}
      client={utils}
      renderHit={(hit) => expectTypeOf(hit.row).toEqualTypeOf<Row>()}
    />,
    <QbeSearch
      qbe={books}
      client={handmade}
      renderHit={(hit) => expectTypeOf(hit.row).toEqualTypeOf<Row>()}
    />,
    <QbeSearch qbe={books.describe()} client={trpc.books} orders={['anything']} />,
    <QbeSearch qbe={books} client={trpc.books} orders={['-year', 'year,-year']} />,
    <QbeSearch qbe={books} client={trpc.books} orders={orders} />,
    <QbeSearch
      qbe={books}
      client={trpc.books}
      columns={['added', { sort: 'year', cell: ({ row }) => row.added }]}
    />,
    // @ts-expect-error the hooks, not their utils
    <QbeSearch qbe={books} client={api.books} />,
    // @ts-expect-error another registry's client
    <QbeSearch qbe={films} client={trpc.books} />,
    // @ts-expect-error the same, through useTRPC
    <QbeSearch qbe={films} client={options} />,
    // @ts-expect-error the whole client
    <QbeSearch qbe={books} client={trpc} />,
    // @ts-expect-error no such order
    <QbeSearch qbe={books} client={trpc.books} orders={['year', '-yaer']} />,
    // @ts-expect-error no such column
    <QbeSearch qbe={books} client={trpc.books} columns={['addded']} />,
  ]
}

// Wrappers that an app may have written round the page and the hook.
export const Named = () => (
  <QbeSearch<typeof books, Row>
    qbe={books}
    client={trpc.books}
    orders={['-year']}
    renderHit={({ row }) => row.added}
  />
)
export const Wrapped = (props: QbeSearchProps<typeof books, Row>) => <QbeSearch {...props} />
export const Generic = <Registry extends QbeSource, Hit>(props: QbeSearchProps<Registry, Hit>) => (
  <QbeSearch {...props} />
)
export const useGeneric = <Registry extends QbeSource, Hit>(
  options: QbeSearchOptions<Registry, Hit>,
): QbeSearchHandle<Registry, Hit> => useQbeSearch(options)
export const Derived = (props: Omit<ComponentProps<typeof QbeSearch>, 'qbe' | 'client'>) =>
  props.limit
export const Inline = () => (
  <QbeSearch
    qbe={books}
    client={{
      ...handmade,
      find: { query: (input, options) => handmade.find.query(input, options) },
    }}
    renderHit={(hit) => expectTypeOf(hit.row).toEqualTypeOf<Row>()}
  />
)
