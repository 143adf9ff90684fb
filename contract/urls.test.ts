import { expect, it } from 'vitest'
import { pages } from '../apps/wiki/src/pages.ts'
import { books } from '../examples/library/src/books.ts'
import urls from './fixtures/urls-1.json'

it.each(urls)('still reads $query', ({ registry, query, prefix, criteria, orderBy = [] }) => {
  const read = { pages, books }[registry].fromSearchParams(query, { prefix })
  expect(read).toEqual({ criteria, orderBy, issues: [] })
})
