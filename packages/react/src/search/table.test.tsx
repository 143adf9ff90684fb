// @vitest-environment jsdom
import { sql } from '@qbe-kit/sql'
import { render, screen } from '@testing-library/react'
import { expect, it } from 'vitest'
import { importExample } from '../testing/manual.ts'
import { expectQuery, goTo, run, Search, serve, until } from '../testing/search.tsx'
import { user } from '../testing/setup.tsx'

const columns = [
  'title',
  'stars',
  'tags',
  'seen',
  { header: 'Twice', cell: ({ row }) => row.id * 2 },
]
const cells = (at) => screen.getAllByRole('row').map((row) => row.children[at].textContent)

it('shows values as the form does, marks matches and links the first cell', async () => {
  goTo('text=newt&stars=3')
  render(
    <Search
      renderHit={undefined}
      columns={columns}
      href={({ id }) => `/notes/${id}`}
      timeZone="America/New_York"
    />,
  )
  await until(() =>
    expect([0, 1, 2, 3, 4].map(cells)).toEqual([
      ['Title', 'newt 3'],
      ['Stars', '3'],
      ['Tags', 'Still Water'],
      ['Seen', 'Jan 3, 2024'],
      ['Twice', '6'],
    ]),
  )
  expect(screen.getByRole('link', { name: 'newt 3' })).toHaveAttribute('href', '/notes/3')
  expect(document.querySelector('td mark')).toHaveTextContent('newt')
})

it('sorts by a header, says how, and keeps the filters', async () => {
  goTo('status=draft')
  render(<Search columns={columns} />)
  const header = await screen.findByRole('columnheader', { name: 'Stars' }, { timeout: 30_000 })
  expect(header).not.toHaveAttribute('aria-sort')
  for (const [sort, direction, stars] of [
    ['stars', 'ascending', ['2', '3', '4']],
    ['-stars', 'descending', ['4', '3', '2']],
  ]) {
    await user.click(screen.getByRole('button', { name: 'Stars' }))
    await expectQuery(`status=draft&sort=${sort}`)
    await until(() => expect(cells(1).slice(1)).toEqual(stars))
    expect(header).toHaveAttribute('aria-sort', direction)
  }
  expect(screen.queryByRole('button', { name: 'Twice' })).toBeNull()
})

it('runs the manual’s recipe for TanStack Table', async () => {
  const recipe = (name) => importExample('docs/recipes/admin-table.md', name)
  const [{ orders }, { Orders }] = [await recipe('orders.tsx'), await recipe('tanstack-table.tsx')]
  await run(`CREATE TABLE orders AS
    SELECT id, 'c' || id AS customer, 'paid' AS status, id AS total FROM generate_series(1, 40) AS id`)
  goTo('total.max=27')
  render(<Orders client={serve(orders, { select: sql`*` }).client} />)
  await user.click(screen.getByRole('button', { name: 'Total' }))
  await until(() => expect(cells(1).slice(0, 3)).toEqual(['Total', '27', '26']))
  expect(screen.getByRole('columnheader', { name: 'Total' })).toHaveAttribute(
    'aria-sort',
    'descending',
  )
  await user.click(screen.getByRole('button', { name: 'Next' }))
  await expectQuery('total.max=27&sort=-total&_page=2')
  await until(() => expect(cells(1)).toEqual(['Total', '2', '1']))
  expect(screen.getByRole('button', { name: 'Next' })).toBeDisabled()
})
