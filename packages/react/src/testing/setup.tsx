import { defineQbe, fulltext, match, prefix, related, scalar, textArray } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import '@testing-library/jest-dom/vitest'
import { cleanup, render } from '@testing-library/react'
import { userEvent } from '@testing-library/user-event'
import { afterEach, vi } from 'vitest'
import { QbeForm } from '../index.ts'

afterEach(() => {
  cleanup()
  history.replaceState(null, '', '/')
})

export const user = userEvent.setup()

const reviews = defineQbe({
  table: 'reviews',
  key: 'id',
  helpers: { score: scalar('score', { type: 'int' }) },
})

export const books = defineQbe({
  table: 'books',
  key: 'id',
  document: 'state',
  helpers: {
    text: fulltext('title', 'english', { fuzzy: true }),
    price: scalar('price', { type: 'numeric', description: 'In euros' }),
    day: scalar('day', { type: 'date' }),
    status: match('status', { options: ['draft', 'live'], facet: true }),
    sold: match('sold', { type: 'boolean' }),
    tags: textArray('tags'),
    path: prefix('path', { delimiter: '/' }),
    review: related(reviews, { on: (book, review) => sql`${review}.book = ${book}.id` }),
  },
})

/** A form, and a function that gives the last search it sent. */
export function showForm(props = {}) {
  const onSubmit = vi.fn()
  const form = (more) => <QbeForm qbe={books} onSubmit={onSubmit} {...props} {...more} />
  const { rerender, container } = render(form())
  return {
    container,
    onSubmit,
    sent: () => onSubmit.mock.lastCall?.[0],
    update: (more) => rerender(form(more)),
  }
}
