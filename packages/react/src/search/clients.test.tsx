// @vitest-environment jsdom
import { searchProcedures } from '@qbe-kit/server'
import { keepPreviousData, QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { act, render, screen } from '@testing-library/react'
import { createTRPCClient, httpBatchLink } from '@trpc/client'
import { createTRPCReact } from '@trpc/react-query'
import { initTRPC, TRPCError } from '@trpc/server'
import { createHTTPServer } from '@trpc/server/adapters/standalone'
import { createTRPCContext } from '@trpc/tanstack-react-query'
import { once } from 'node:events'
import { Component } from 'react'
import { afterAll, afterEach, expect, it, vi } from 'vitest'
import { expectHits, goTo, hitsIn, run, Search, search, until } from '../testing/search.tsx'
import { user } from '../testing/setup.tsx'

let refusal
const t = initTRPC.create()
const guarded = t.procedure.use(({ next }) => {
  if (refusal) throw new TRPCError({ code: refusal })
  return next()
})
const router = t.router({ shelf: { notes: searchProcedures(guarded, search) } })
const server = createHTTPServer({ router, allowMethodOverride: true }).listen(0, '127.0.0.1')
await once(server, 'listening')
afterAll(() => void server.close())
afterEach(async () => {
  refusal = undefined
  vi.restoreAllMocks()
  await run("UPDATE notes SET status = 'draft' WHERE id = 8")
})

const url = `http://127.0.0.1:${server.address().port}`
const connect = (options) => createTRPCClient({ links: [httpBatchLink({ url, ...options })] })
const trpc = connect()
const api = createTRPCReact()
const { TRPCProvider, useTRPC } = createTRPCContext()

function show(page, cache = new QueryClient()) {
  render(
    <QueryClientProvider client={cache}>
      <api.Provider client={trpc} queryClient={cache}>
        <TRPCProvider trpcClient={trpc} queryClient={cache}>
          {page}
        </TRPCProvider>
      </api.Provider>
    </QueryClientProvider>,
  )
}

const WAYS = {
  'a vanilla client': (cache) => [
    { client: trpc.shelf.notes },
    () => cache.invalidateQueries({ queryKey: ['qbe-kit'] }),
  ],
  'a key of the app’s': (cache) => [
    { client: trpc.shelf.notes, queryKey: ['notes'] },
    () => cache.invalidateQueries({ queryKey: ['notes'] }),
  ],
  useTRPC: function useWay(cache) {
    const { notes } = useTRPC().shelf
    return [{ client: notes }, () => cache.invalidateQueries(notes.pathFilter())]
  },
  createTRPCReact: function useWay() {
    const { notes } = api.useUtils().shelf
    return [{ client: notes }, () => notes.invalidate()]
  },
}

it.each(Object.keys(WAYS))('searches with %s, and is refreshed after a mutation', async (way) => {
  const cache = new QueryClient()
  function Page() {
    const [props, refresh] = WAYS[way](cache)
    return <Search {...props} toolbar={<button onClick={refresh}>Refresh</button>} />
  }
  goTo('status=draft')
  show(<Page />, cache)
  await expectHits([4, 8, 12])
  await run("UPDATE notes SET status = 'live' WHERE id = 8")
  await user.click(screen.getByText('Refresh'))
  await expectHits([4, 12])
  await screen.findByRole('checkbox', { name: 'live 10' }, { timeout: 30_000 })
})

it('names the fix when it is given the hooks of createTRPCReact', async () => {
  class Boundary extends Component {
    state = {}
    static getDerivedStateFromError = (error) => ({ error })
    render = () => this.state.error?.message ?? this.props.children
  }
  vi.spyOn(console, 'error').mockImplementation(() => undefined)
  show(
    <Boundary>
      <Search client={api.shelf.notes} />
    </Boundary>,
  )
  await until(() => expect(document.body).toHaveTextContent('api.useUtils().posts'))
})

it.each([
  ['UNAUTHORIZED', 'Sign in to search.'],
  ['FORBIDDEN', 'You do not have access to this search.'],
])('says so, tells the app and hides what it had after %s', async (code, text) => {
  const cache = new QueryClient()
  const onError = vi.fn()
  goTo('status=draft')
  show(<Search client={trpc.shelf.notes} onError={onError} />, cache)
  await screen.findByRole('checkbox', { name: 'live 9' }, { timeout: 30_000 })
  refusal = code
  await act(() => cache.invalidateQueries())
  await until(() => expect(screen.getByRole('alert')).toHaveTextContent(text))
  await expectHits([])
  expect(screen.queryByRole('checkbox', { name: /live/ })).toBeNull()
  expect(onError.mock.calls.map(([error]) => error.data.code)).toEqual([code])
})

const manyValues = Array.from({ length: 900 }, (_, at) => `status=no-such-status-${at}`).join('&')

it('says what to set when a search is too long for a GET', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => undefined)
  const onError = vi.fn()
  goTo(manyValues)
  show(<Search client={trpc.shelf.notes} fields={['text']} onError={onError} />)
  await until(() => expect(screen.getByRole('alert')).toHaveTextContent('This search is too long.'))
  expect(onError.mock.lastCall[0].message).toContain("methodOverride: 'POST'")
})

it('runs that search by POST', async () => {
  goTo(`${manyValues}&status=draft`)
  show(<Search client={connect({ methodOverride: 'POST' }).shelf.notes} fields={['text']} />)
  await expectHits([4, 8, 12])
})

it("never shows another client's hits, though the app keeps previous data", async () => {
  const queries = { placeholderData: keepPreviousData }
  const cache = new QueryClient({ defaultOptions: { queries } })
  const silent = { query: () => new Promise(() => undefined) }
  const pageOf = (client) => (
    <QueryClientProvider client={cache}>
      <Search client={client} />
    </QueryClientProvider>
  )
  goTo('status=draft')
  const { rerender } = render(pageOf(trpc.shelf.notes))
  await expectHits([4, 8, 12])
  rerender(pageOf({ find: silent, count: silent, facets: silent, suggest: silent }))
  expect(hitsIn()).toEqual([])
})
