import { defineQbe, fulltext, match, prefix, scalar, textArray } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { waitFor } from '@testing-library/react'
import { beforeEach, expect } from 'vitest'
import { QbeSearch } from '../index.ts'
import './setup.tsx'

// jsdom has no layout.
Element.prototype.scrollIntoView = () => undefined
window.scrollTo = () => undefined

export const { db, run } = await openDatabase()
await run(`
  CREATE TABLE notes AS SELECT
    id, (ARRAY['newt', 'toad', 'frog'])[id % 3 + 1] || ' ' || id AS title, id % 5 AS stars,
    CASE WHEN id % 4 = 0 THEN 'draft' ELSE 'live' END AS status,
    CASE WHEN id <= 3 THEN ARRAY['Still Water'] ELSE ARRAY['Stream'] END AS tags,
    '/Ponds/' || id % 2 AS path, timestamptz '2024-01-01 02:00Z' + id * interval '1 day' AS seen
  FROM generate_series(1, 12) AS id`)

export const helpers = {
  text: fulltext('title', 'english', { snippet: true }),
  stars: scalar('stars', { type: 'int' }),
  status: match('status', { facet: true }),
  tags: textArray('tags', { facet: true, suggest: true }),
  path: prefix('path', { delimiter: '/', facet: true }),
  seen: scalar('seen', { type: 'timestamptz' }),
}
export const notes = defineQbe({ table: 'notes', key: 'id', helpers })

/** The calls that have reached a server in this test. */
export const calls = []
beforeEach(() => void (calls.length = 0))

export function serve(qbe = notes, options = {}) {
  const search = createSearch(qbe, { db, select: sql`id, title, stars, tags, seen`, ...options })
  const procedure = (name) => ({ query: (input) => (calls.push(name), search[name](input)) })
  const names = ['find', 'count', 'facets', 'suggest']
  return { search, client: Object.fromEntries(names.map((name) => [name, procedure(name)])) }
}

export const { search, client } = serve()
export const renderHit = ({ row }) => (
  <h3>
    <a href={`#${row.id}`}>{row.id}</a>
  </h3>
)
export const Search = (props) => (
  <QbeSearch qbe={notes} client={client} renderHit={renderHit} {...props} />
)

export const until = (check) => waitFor(check, { timeout: 30_000 })
export const hitsIn = (area = document.body) =>
  Array.from(area.querySelectorAll('h3'), (hit) => +hit.textContent)
export const expectHits = (ids) => until(() => expect(hitsIn()).toEqual(ids))
export const expectQuery = (query) =>
  until(() => expect(decodeURIComponent(location.search.slice(1))).toBe(query))
export const goTo = (query) => history.replaceState(null, '', `/?${query}`)
export const box = () => document.querySelector('input[type=search]')
