// @vitest-environment jsdom
import { defineQbe, reference } from '@qbe-kit/core'
import { render, screen } from '@testing-library/react'
import { describe, expect, it } from 'vitest'
import {
  box,
  expectHits,
  expectQuery,
  goTo,
  helpers,
  run,
  Search,
  serve,
  until,
} from '../../testing/search.tsx'
import { user } from '../../testing/setup.tsx'

const chips = () =>
  Array.from(document.querySelectorAll('.qbe-main > .qbe-chips bdi'), (chip) => chip.textContent)
const options = () =>
  Array.from(document.querySelectorAll('.qbe-query [role=option]'), (one) => one.textContent.trim())
const expectOptions = (texts) => until(() => expect(options()).toEqual(texts))

async function type(keys, props) {
  render(<Search {...props} />)
  await user.type(box(), keys)
}

it('moves a finished filter to its chip and its field, and keeps the words', async () => {
  await type('newt stars:>1 -status:draft ')
  await expectQuery('text=newt&stars.gt=1&status.not=draft')
  await expectHits([9, 3])
  expect(box()).toHaveValue('newt ')
  expect(chips()).toEqual(['Stars: above 1', 'Status: not draft'])
  expect(screen.getByLabelText('Stars above')).toHaveValue('1')
})

it('tries a filter that is safe to try, and takes it back with its text', async () => {
  goTo('stars.gt=2&stars.max=4')
  await type('stars:>3')
  await expectHits([4, 9])
  expect(box()).toHaveValue('stars:>3')
  await user.keyboard('{Backspace}')
  await expectQuery('stars.gt=2&stars.max=4')
})

it.each(['stars:', 'stars:>', 'stars:1..x', 'status:dr', 'tags:"Still', 'seen:<2024-0', 'sort:st'])(
  'neither complains about nor filters by %s while it is typed',
  async (half) => {
    await type(`toad ${half}`)
    await expectQuery('text=toad')
    await expectHits([10, 7, 4, 1])
    expect(screen.queryByRole('alert')).toBeNull()
    expect(box()).toHaveValue(`toad ${half}`)
  },
)

it.each([150, false])(
  'finishes a filter on Enter, spelt as in the rows (debounce %s)',
  async (debounce) => {
    await type('tags:"still water"{Enter}', { debounce })
    await expectQuery('tags=Still+Water')
    expect(box()).toHaveValue('')
  },
)

it('forgets a filter on trial after Back', async () => {
  goTo('text=newt')
  await type(' stars:>2')
  await expectQuery('text=newt&stars.gt=2')
  history.back()
  await expectQuery('text=newt')
  await until(() => expect(box()).toHaveValue('newt'))
})

it('reads a pasted line whole', async () => {
  await type(' {Backspace}')
  await user.paste('frog sort:-stars stars:<3')
  await expectHits([2, 11, 5])
})

it('keeps a bad filter in the box, says why, and searches the rest', async () => {
  await type('stars:many toad')
  await expectHits([10, 7, 4, 1])
  expect(box()).toHaveValue('stars:many toad')
  expect(box()).toHaveAccessibleDescription(/whole number/)
})

it('leaves the caret where a filter was taken from', async () => {
  await type('newt toad')
  await user.keyboard('{ArrowLeft>4/}stars:3 red ')
  expect(box()).toHaveValue('newt red toad')
})

it('puts a filter in the first of several alternatives', async () => {
  goTo('where={"$or":[{"status":"draft"},{"stars":1}]}')
  await type('stars:>3 ')
  await expectHits([1, 4, 6, 11])
})

it('takes text from a URL as text, also on Enter', async () => {
  goTo('text=stars:>3')
  await type('{Enter}')
  await screen.findByText('Nothing matches this search', {}, { timeout: 30_000 })
  await expectQuery('text=stars:>3')
})

it('is a plain box when it is turned off', async () => {
  await type('stars:>3 {Enter}', { queryLine: false })
  await expectQuery('text=stars:>3+')
  expect(screen.getByRole('searchbox')).toHaveValue('stars:>3 ')
})

it('completes a name, then its values with their counts in this search', async () => {
  await type('toad sta')
  await expectOptions(['stars: Stars', 'status: Status'])
  await user.keyboard('{ArrowDown}{ArrowDown}{Enter}')
  await expectOptions(['live 3', 'draft 1'])
  await user.keyboard('{ArrowUp}')
  expect(document.getElementById(box().getAttribute('aria-activedescendant'))).toHaveTextContent(
    'draft',
  )
  await user.keyboard('{Enter}')
  await expectQuery('text=toad&status=draft')
  expect(box()).toHaveValue('toad ')
  expect(box()).toHaveAttribute('aria-expanded', 'false')
})

it.each([
  ['has:ta', ['Tags']],
  ['sort:star', ['Stars: lowest first', 'Stars: highest first']],
  ['path:/Ponds/', ['/Ponds/0 6', '/Ponds/1 6']],
  ['status:live,d', ['draft 3']],
  ['status:ｄｒ', ['draft 3']],
  ['-dra', ['Status: not draft 3']],
])('completes %s', async (keys, texts) => {
  await type(keys)
  await expectOptions(texts)
})

it('offers a value that matches a word as a filter', async () => {
  await type('frog wat')
  await user.click(
    await screen.findByRole('option', { name: 'Tags: Still Water 1' }, { timeout: 30_000 }),
  )
  await expectQuery('text=frog&tags=Still+Water')
})

it('closes its list on Escape, and keeps its text', async () => {
  await type('sta{Escape}')
  expect(options()).toEqual([])
  expect(box()).toHaveValue('sta')
})

it('lists the syntax with the names of this registry', async () => {
  render(<Search />)
  await user.click(screen.getByRole('button', { name: 'How to search' }))
  expect(screen.getByText('stars:10..50')).toBeVisible()
})

describe('with a reference', async () => {
  await run(
    `CREATE TABLE ranks AS SELECT * FROM (VALUES (1, 'Red Eft'), (2, 'Red Newt'), (3, 'Égg')) AS ranks (id, name)`,
  )
  const rank = reference('stars', { table: 'ranks', key: 'id', text: 'name', type: 'int' })
  const qbe = defineQbe({ table: 'notes', key: 'id', helpers: { text: helpers.text, rank } })
  const props = { qbe, client: serve(qbe).client }

  it.each([
    ['rank:"red newt",eft ', 'rank=2&rank=1'],
    ['-rank:3 ', 'rank.not=3'],
  ])('finds the keys of %s', async (keys, query) => {
    await type(keys, props)
    await expectQuery(query)
  })

  it('offers it by name, and names its chip', async () => {
    await type('eft', props)
    await expectOptions(['Rank: Red Eft 3'])
    await user.keyboard('{ArrowDown}{Enter}')
    await expectQuery('rank=1')
    expect(chips()).toEqual(['Rank: Red Eft'])
  })

  it('hands back a name that fits several', async () => {
    await type('rank:red ', props)
    await until(() => expect(box()).toHaveAccessibleDescription('No single Rank is called “red”.'))
    expect(box()).toHaveValue('rank:red')
  })
})
