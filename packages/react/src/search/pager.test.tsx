// @vitest-environment jsdom
import { act, cleanup, render, renderHook, screen } from '@testing-library/react'
import { expect, it } from 'vitest'
import { useQbeSearch } from '../index.ts'
import {
  calls,
  client,
  expectHits,
  expectQuery,
  goTo,
  notes,
  search,
  Search,
  until,
} from '../testing/search.tsx'
import { user } from '../testing/setup.tsx'
import { pageNumbers } from './paging.ts'

const click = (name) => user.click(screen.getByRole('navigation').querySelector(`[rel=${name}]`))
const expectPosition = (text) =>
  until(() => expect(document.querySelector('.qbe-position').textContent).toBe(text))

it('steps by cursor, says where it is, and returns to the plain first page', async () => {
  render(<Search limit={5} />)
  await expectPosition('1–5 of 12')
  await click('next')
  await expectHits([6, 7, 8, 9, 10])
  await click('next')
  await expectHits([11, 12])
  await expectPosition('11–12 of 12')
  expect(location.search).toMatch(/^\?_page=3&cursor=/)
  await click('prev')
  await expectHits([6, 7, 8, 9, 10])
  await click('prev')
  await expectQuery('')
})

it('claims no position for a link that has a cursor alone', async () => {
  goTo(`cursor=${(await search.find({ limit: 5 })).nextCursor}`)
  render(<Search limit={5} paging="numbers" />)
  await expectHits([6, 7, 8, 9, 10])
  await expectPosition('')
})

it('goes by number, and starts again when the search changes', async () => {
  render(<Search limit={2} paging="numbers" />)
  await until(() => expect(document.querySelector('.qbe-pages').textContent).toBe('123456'))
  await user.click(document.querySelector('.qbe-pages > :last-child'))
  await expectHits([11, 12])
  await expectQuery('_page=6')
  expect(screen.getByRole('link', { name: 'Previous' })).toHaveAttribute('href', '?_page=5')
  await user.click(screen.getByRole('checkbox', { name: 'draft 3' }))
  await expectQuery('status=draft')
})

it('loads more with one call, in one history entry, and has it all after a reload', async () => {
  const entries = history.length
  render(<Search limit={5} paging="more" />)
  await expectPosition('1–5 of 12')
  await click('next')
  await expectPosition('1–10 of 12')
  expect(document.activeElement).toHaveTextContent('6')
  await click('next')
  await expectHits([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
  expect(calls.filter((name) => name === 'find')).toHaveLength(3)
  expect(history.length).toBe(entries)
  cleanup()
  render(<Search limit={5} paging="more" />)
  await expectHits([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
})

it('can be replaced', async () => {
  const Pager = ({ next, position }) => <a {...next}>{position}</a>
  render(<Search limit={5} components={{ Pager }} />)
  await user.click(await screen.findByText('1–5 of 12', {}, { timeout: 30_000 }))
  await expectHits([6, 7, 8, 9, 10])
})

it('gives the hook its pages, and merges into the search', async () => {
  goTo('status=live&stars.min=1')
  const { result } = renderHook(() => useQbeSearch({ qbe: notes, client, limit: 3 }))
  await until(() => expect(result.current).toMatchObject({ page: 1, pageSize: 3, pageCount: 3 }))
  act(() => result.current.goToPage(3))
  await expectQuery('status=live&stars.min=1&_page=3')
  act(() => result.current.mergeState({ orderBy: ['stars'] }))
  await expectQuery('status=live&stars.min=1&sort=stars')
  act(() => result.current.mergeState({ criteria: { status: undefined, text: 'newt' } }))
  await expectQuery('stars.min=1&text=newt&sort=stars')
  act(() => result.current.setState({ orderBy: ['seen'] }))
  await expectQuery('sort=seen')
})

it.each([
  [1, 3, true, '1 2 3'],
  [1, 50, true, '1 2 3 4 5 … 50'],
  [5, 50, true, '1 2 3 4 5 6 7 … 50'],
  [20, 50, false, '1 … 18 19 20 21 22'],
  [50, 50, true, '1 … 46 47 48 49 50'],
  [501, 500, false, '1 … 496 497 498 499 500 501'],
])('numbers page %i of %i', (page, last, isKnown, text) => {
  expect(
    pageNumbers(page, last, isKnown)
      .map((one) => one ?? '…')
      .join(' '),
  ).toBe(text)
})
