// @vitest-environment jsdom
import { openDatabase } from '@qbe-kit/dev/testing'
import { createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { render, screen, waitFor, within } from '@testing-library/react'
import { useState } from 'react'
import { expect, it } from 'vitest'
import { QbeCount, QbeField, QbeHits, QbePager, QbeSearch } from '../index.ts'
import { books, user } from '../testing/setup.tsx'
import { FORM_MESSAGES } from '../text/form-messages.ts'
import { SEARCH_MESSAGES } from '../text/search-messages.ts'

const { db, documents, run } = await openDatabase()
await documents('books', [
  { title: 'newts', status: 'live' },
  { title: 'toads', status: 'live' },
  { title: 'frogs', status: 'draft' },
])
await run('CREATE VIEW shelf AS SELECT * FROM books')

function clientOf(options, qbe = books) {
  const search = createSearch(qbe, { db, select: sql`id`, ...options })
  const procedure = (name) => ({ query: (input) => search[name](input) })
  return Object.fromEntries(
    ['find', 'count', 'facets', 'suggest'].map((name) => [name, procedure(name)]),
  )
}
const client = clientOf()
const Search = (props) => (
  <QbeSearch qbe={books} client={client} renderHit={({ row }) => <h3>{row.id}</h3>} {...props} />
)
const until = (check) => waitFor(check, { timeout: 30_000 })
const expectHits = (ids, area = document.body) =>
  until(() =>
    expect(Array.from(area.querySelectorAll('h3'), (hit) => +hit.textContent)).toEqual(ids),
  )

it('lets two searches share a page and a URL', async () => {
  history.replaceState(null, '', '/?tab=2&b.text=toad')
  const [a, b] = ['a.', 'b.'].map((prefix) => render(<Search prefix={prefix} />).container)
  await expectHits([1, 2, 3], a)
  await user.type(within(a).getByRole('combobox', { name: 'Text' }), 'frog{Enter}')
  await expectHits([3], a)
  await expectHits([2], b)
  expect(location.search).toBe('?tab=2&b.text=toad&a.text=frog')
})

it('hands its state to a router', async () => {
  function Routed() {
    const [search, navigate] = useState('tab=2&status=draft')
    return <Search url={{ search, navigate }} toolbar={<p data-testid="route">{search}</p>} />
  }
  render(<Routed />)
  await expectHits([3])
  await user.click(await screen.findByRole('checkbox', { name: 'live 2' }, { timeout: 30_000 }))
  await expectHits([1, 2, 3])
  expect(screen.getByTestId('route')).toHaveTextContent('tab=2&status=draft&status=live')
  expect(location.search).toBe('')
})

it('takes a layout of parts', async () => {
  render(
    <QbeSearch qbe={books} client={client} limit={2} url={false}>
      <QbeField name="text" />
      <QbeCount />
      <QbeHits renderHit={({ row }) => <h3>{row.id}</h3>} />
      <QbePager />
    </QbeSearch>,
  )
  await expectHits([1, 2])
  await user.click(screen.getByRole('button', { name: 'Next' }))
  await expectHits([3])
  await until(() => expect(screen.getByRole('status')).toHaveTextContent('3 results'))
})

it('shows at its field an issue that only the server has', async () => {
  history.replaceState(null, '', '/?path=/long')
  render(<Search client={clientOf({ limits: { textLength: 3 } })} />)
  await until(() => expect(screen.getByLabelText('Path')).toHaveAccessibleDescription(/At most 3/))
})

it.each([
  ['books', 'About 3 results'],
  ['shelf', '2+ results'],
])('says how far to trust the count of %s', async (table, text) => {
  const limits = { exactCount: 2 }
  render(<Search limit={1} client={clientOf({ limits }, { ...books, table })} />)
  await until(() => expect(screen.getByRole('status')).toHaveTextContent(text))
})

it.each([
  ['hits', 'status=live&status=draft&tags.not=1&sort=day&where={"$not":{"sold":true}}'],
  ['no hits', 'text=tods&price.min=x&sort=nope'],
  ['a notice', 'text=the'],
  ['a failure', 'cursor=x'],
  ['alternatives', 'where={"$or":[{"sold":true},{"path":{"missing":true}}]}'],
])('shows no word that was not translated, with %s', async (_, query) => {
  history.replaceState(null, '', `/?${query}`)
  const messages = Object.fromEntries(
    Object.entries({ ...FORM_MESSAGES, ...SEARCH_MESSAGES }).map(([key, message]) => [
      key,
      typeof message === 'string' ? 'ᚠ' : () => 'ᚠ',
    ]),
  )
  const { container } = render(
    <Search limit={1} messages={messages} similar={() => ({ sold: true })} />,
  )
  await until(() => expect(container.querySelector('[aria-busy=false]')).not.toBeNull())
  await until(() => expect(container.querySelector('[data-stale=false]')).not.toBeNull())
  const spoken = Array.from(container.querySelectorAll('*'), (element) =>
    ['aria-label', 'placeholder', 'title'].map((name) => element.getAttribute(name)),
  )
  expect([container.textContent, ...spoken].join().match(/[a-z]+/gi)).toBeNull()
})
