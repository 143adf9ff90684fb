// @vitest-environment jsdom
import { defineQbe, loadSearch, reference, related, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { render, screen, waitFor, within } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { describe, expect, it, vi } from 'vitest'
import { defineLookup, lookupFrom, QbeChips, QbeForm, QbeSearch } from '../index.ts'
import { showForm, user } from '../testing/setup.tsx'

const { db, run } = await openDatabase()
await run(`CREATE TABLE genres (id int PRIMARY KEY, name text)`)
await run(`INSERT INTO genres SELECT n, 'Genre ' || n FROM generate_series(1, 20) AS n`)
await run(`INSERT INTO genres VALUES (21, 'Música Popular'), (22, 'Secret'), (23, 'Unused')`)
await run(`CREATE TABLE tracks (id serial PRIMARY KEY, genre_id int, year int)`)
await run(
  `INSERT INTO tracks (genre_id, year) SELECT n, 2000 FROM generate_series(1, 22) AS n, generate_series(n, 22)`,
)

const genre = (options) =>
  reference('genre_id', { table: 'genres', key: 'id', text: 'name', ...options })
const registry = (helpers) => defineQbe({ table: 'tracks', key: 'id', helpers })
const tracks = registry({ genre: genre(), year: scalar('year', { type: 'int' }) })

function clientOf(qbe, hidden = 'Secret') {
  const relatedScopes = { genre: () => sql`name <> ${hidden}` }
  const search = createSearch(qbe, { db, select: sql`id`, relatedScopes })
  const procedure = (name) => [name, { query: vi.fn((input) => search[name](input)) }]
  return Object.fromEntries(['find', 'count', 'facets', 'suggest'].map(procedure))
}
const until = (check) => waitFor(check, { timeout: 30_000 })
const chips = () =>
  Array.from(document.querySelectorAll('.qbe-chips .qbe-chip'), ({ title }) => title)
const expectChips = (texts) => until(() => expect([...new Set(chips())]).toEqual(texts))

describe('in a search page', () => {
  function show(query, { qbe = tracks, ...props } = {}) {
    history.replaceState(null, '', `/?${query}`)
    const client = clientOf(qbe)
    const page = (more) => (
      <QbeSearch qbe={qbe} client={client} renderHit={() => null} {...props} {...more} />
    )
    const { rerender } = render(page())
    return { client, update: (more) => rerender(page(more)) }
  }

  it('names the keys of a URL from the facets alone, and never shows one bare', async () => {
    const { client } = show('genre=21&genre=23')
    await expectChips(['Genre: …'])
    await expectChips(['Genre: Música Popular', 'Genre: Unused'])
    expect(screen.getByRole('checkbox', { name: 'Unused 0' })).toBeChecked()
    expect(client.facets.query).toHaveBeenCalledOnce()
  })

  it.each([
    ['excluded', 'genre.not=21', {}, 'Genre: not Música Popular'],
    ['of a field that is not shown', 'genre=21', { fields: ['year'] }, 'Genre: Música Popular'],
    ['under $not', 'where={"$not":{"genre":21}}', {}, 'not (Genre: Música Popular)'],
    [
      'of a field with no facet',
      'genre=21',
      { qbe: registry({ genre: genre({ facet: false }) }) },
      'Genre: Música Popular',
    ],
    [
      'as a number',
      'genre=21',
      { qbe: registry({ genre: genre({ type: 'int' }) }) },
      'Genre: Música Popular',
    ],
    ['that is out of scope as it is', 'genre=22', {}, 'Genre: 22'],
  ])('names a key %s', async (_, query, props, chip) => {
    show(query, props)
    await expectChips([chip])
  })

  it("has the names in a server's HTML", async () => {
    const search = createSearch(tracks, { db, select: sql`id` })
    const initial = await loadSearch(search, 'genre=21')
    const page = (
      <QbeSearch qbe={tracks} client={clientOf(tracks)} initial={initial}>
        <QbeChips />
      </QbeSearch>
    )
    expect(renderToString(page)).toContain('Genre: Música Popular')
  })

  it('forgets the names that another client told', async () => {
    const { update } = show('genre=21')
    await expectChips(['Genre: Música Popular'])
    update({ client: clientOf(tracks, 'Música Popular') })
    await expectChips(['Genre: 21'])
  })

  it('finds a name that is not listed, and takes no text for a key', async () => {
    show('')
    const box = screen.getByRole('combobox', { name: 'Genre' })
    await user.type(box, 'polka{Enter}')
    await until(() => expect(screen.getByText('No match')).toBeVisible())
    expect(box).toHaveValue('polka')
    await user.clear(box)
    await user.type(box, 'popu{Enter}')
    await expectChips(['Genre: Música Popular'])
    expect(location.search).toBe('?genre=21')
  })

  it('names and finds them in an alternative', async () => {
    show('where={"$or":[{"year":1},{"genre":23}]}')
    const row = within(screen.getByRole('group', { name: 'Alternative 1' }))
    await until(() => row.getByRole('button', { name: 'Remove Unused' }))
    await user.type(row.getByRole('combobox', { name: 'Genre' }), 'popu{Enter}')
    await until(() => row.getByRole('button', { name: 'Remove Música Popular' }))
  })
})

describe('in a plain form', () => {
  const defaultValues = { criteria: { genre: 21 } }
  const list = [
    { value: 1, label: 'Genre 1' },
    { value: 21, label: 'Música Popular' },
  ]

  it.each([
    ['a list', () => defineLookup({ genre: list })],
    ['a client', () => lookupFrom(clientOf(tracks))],
  ])('names, finds and sends keys, from %s', async (_, lookup) => {
    const { sent } = showForm({
      qbe: tracks,
      defaultValues: { criteria: { genre: 1 } },
      lookup: lookup(),
    })
    await until(() =>
      expect(screen.getByRole('checkbox', { name: /^Genre 1( \d+)?$/ })).toBeChecked(),
    )
    await user.type(screen.getByRole('textbox', { name: 'Genre' }), 'popu')
    await until(() => expect(screen.getAllByRole('checkbox')).toHaveLength(2))
    await user.click(screen.getByRole('checkbox', { name: /^Música Popular/ }))
    await user.click(screen.getByRole('button', { name: 'Search' }))
    expect(sent().criteria).toEqual({ genre: ['1', '21'] })
  })

  it("has a list's names in a server's HTML", () => {
    const lookup = defineLookup({ genre: list })
    const form = (
      <QbeForm qbe={tracks} defaultValues={defaultValues} lookup={lookup}>
        <QbeChips />
      </QbeForm>
    )
    expect(renderToString(form)).toContain('Genre: Música Popular')
  })

  it('asks for a reference inside a relation by its whole name', async () => {
    const qbe = registry({ covers: related(tracks, { on: (a, b) => sql`${a}.year = ${b}.year` }) })
    const find = vi.fn(async ({ keys }) => (keys ? list : []))
    showForm({
      qbe,
      defaultValues: { criteria: { covers: { genre: 21 } } },
      lookup: defineLookup(find),
    })
    await until(() =>
      expect(screen.getByRole('checkbox', { name: 'Música Popular' })).toBeChecked(),
    )
    expect(find.mock.calls.flat()).toEqual([
      { name: 'covers.genre', keys: ['21'] },
      { name: 'covers.genre', text: '' },
    ])
  })

  it('keeps the key when the lookup fails, and says so', async () => {
    showForm({
      qbe: tracks,
      defaultValues,
      lookup: defineLookup(() => Promise.reject(new Error('down'))),
    })
    await until(() => expect(screen.getByText('The names did not load.')).toBeVisible())
    expect(screen.getByRole('checkbox', { name: '21' })).toBeChecked()
  })

  it('takes keys when it has no lookup', async () => {
    const { sent } = showForm({ qbe: tracks, defaultValues })
    await user.type(screen.getByLabelText('Genre'), '3{Enter}{Enter}')
    expect(sent().criteria).toEqual({ genre: ['21', '3'] })
  })
})
