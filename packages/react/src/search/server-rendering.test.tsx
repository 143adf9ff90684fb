// @vitest-environment jsdom
import { loadSearch } from '@qbe-kit/core'
import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { render, screen } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { afterEach, expect, it, vi } from 'vitest'
import { calls, expectHits, goTo, hitsIn, run, Search, search, until } from '../testing/search.tsx'
import { user } from '../testing/setup.tsx'

afterEach(() => vi.unstubAllEnvs())

/** Long enough for any call that a render started to have been sent. */
const pause = () => new Promise((resolve) => setTimeout(resolve, 100))

async function serve(query, options) {
  const initial = await loadSearch(search, query, options)
  const page = (given = initial, cache = new QueryClient()) => (
    <QueryClientProvider client={cache}>
      <Search initial={given} />
    </QueryClientProvider>
  )
  const container = document.body.appendChild(document.createElement('div'))
  container.innerHTML = renderToString(page())
  function hydrate() {
    goTo(initial.search)
    const cache = new QueryClient()
    const onRecoverableError = vi.fn()
    const errors = vi.spyOn(console, 'error')
    const { rerender } = render(page(initial, cache), {
      container,
      hydrate: true,
      onRecoverableError,
    })
    expect([...onRecoverableError.mock.calls, ...errors.mock.calls]).toEqual([])
    errors.mockRestore()
    return (next) => rerender(page(next, cache))
  }
  return { container, hydrate }
}

it('renders hits, count, facets and page links, and hydrates without a call', async () => {
  const { container, hydrate } = await serve({ tab: '2', status: 'live', _page: '2' }, { limit: 3 })
  expect(hitsIn(container)).toEqual([5, 6, 7])
  expect(screen.getByRole('status')).toHaveTextContent('9 results')
  expect(screen.getByRole('checkbox', { name: 'draft 3' })).not.toBeChecked()
  expect(screen.getByRole('link', { name: 'Previous' })).toHaveAttribute(
    'href',
    '?tab=2&status=live',
  )
  const first = container.querySelector('h3')

  hydrate()
  await pause()
  expect(calls).toEqual([])
  expect(container.querySelector('h3')).toBe(first)
  await user.click(screen.getByRole('link', { name: 'Next' }))
  await expectHits([9, 10, 11])
  expect(calls).toEqual(['find'])
})

it('follows its own links with no script', async () => {
  const seen = []
  for (let query = '?p.status=live'; query;) {
    const { container } = await serve(query, { limit: 4, prefix: 'p.' })
    seen.push(...hitsIn(container))
    query = container.querySelector('[rel=next]')?.getAttribute('href')
    container.remove()
  }
  expect(seen).toEqual([1, 2, 3, 5, 6, 7, 9, 10, 11])
})

it('asks again in the browser’s zone only where that matters', async () => {
  vi.stubEnv('TZ', 'America/New_York')
  const plain = await serve('stars=1')
  plain.hydrate()
  await pause()
  expect(calls).not.toContain('find')
  plain.container.remove()

  const dated = await serve('seen=2024-01-05')
  expect(hitsIn()).toEqual([4])
  dated.hydrate()
  await expectHits([5])
})

it('takes newer answers from the server, as after an action', async () => {
  const update = (await serve('status=draft')).hydrate()
  await run("UPDATE notes SET status = 'gone' WHERE id = 8")
  update(await loadSearch(search, 'status=draft'))
  await run("UPDATE notes SET status = 'draft' WHERE id = 8")
  await expectHits([4, 12])
  expect(calls).toEqual([])
})

it.each([
  ['stars.min=x&status=draft', /whole number/, [4, 8, 12]],
  ['cursor=x', /cursor is damaged/, []],
  ['_page=999999', /offset/, []],
])('says in the HTML what is wrong with %s', async (query, message, hits) => {
  const { container, hydrate } = await serve(query)
  expect(container).toHaveTextContent(message)
  expect(hitsIn()).toEqual(hits)
  hydrate()
  await until(() => expect(container.querySelector('[aria-busy=false]')).not.toBeNull())
  expect(container).toHaveTextContent(message)
})
