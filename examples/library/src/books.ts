import { defineQbe, match, reference, related, scalar, textSearch } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'

const reviews = defineQbe({
  table: 'reviews',
  key: 'id',
  helpers: {
    stars: scalar('stars', { type: 'int' }),
    verified: scalar('verified', { type: 'boolean', label: 'Verified loan' }),
  },
})

const subjects = defineQbe({
  table: 'subjects',
  key: 'id',
  helpers: {
    name: match('name', {
      label: 'Subject',
      options: ['Gardening', 'History', 'Science', 'Travel'],
    }),
  },
})

/** With no `document`, a bare name is a column. */
export const books = defineQbe({
  table: 'books',
  key: 'id',
  helpers: {
    title: textSearch('title', 'english', { label: 'Search', references: ['publisher'] }),
    publisher: reference('publisher_id', { table: 'publishers', key: 'id', text: 'name' }),
    subject: reference('id', {
      through: { table: 'book_subjects', from: 'book_id', to: 'subject_id' },
      table: 'subjects',
      key: 'id',
      text: 'name',
    }),
    format: match('format', { options: ['Hardback', 'Paperback', 'E-book'], facet: true }),
    price: scalar('price', { type: 'numeric', facet: true }),
    acquired: scalar('acquired', { type: 'date' }),
    published: scalar('published', { type: 'date' }),
    onLoan: match('on_loan', { type: 'boolean' }),
    reviews: related(reviews, {
      label: 'With a review',
      on: (book, review) => sql`${review}.book_id = ${book}.id`,
    }),
    // No control shows this one. It keeps links such as ?subjects.name=Travel working.
    subjects: related(subjects, {
      label: 'Filed under',
      through: 'book_subjects',
      on: (book, subject, link) =>
        sql`${link}.book_id = ${book}.id AND ${link}.subject_id = ${subject}.id`,
    }),
  },
})
