import {
  contains,
  defineQbe,
  match,
  prefix,
  scalar,
  sqlHelper,
  textArray,
  textSearch,
} from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'

/** What can be searched. The browser builds its form from this, and the server its SQL and indexes. */
// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- the helpers give the type
export const definePages = (language: string) =>
  defineQbe({
    table: 'wiki_pages',
    key: 'id',
    document: 'doc',
    defaultOrder: [['modified', true]],
    helpers: {
      text: textSearch({ A: ['title', 'aliases'], D: ['keywords', 'body'] }, language, {
        label: 'Search',
        stored: 'table',
        snippet: 'body',
      }),
      // A facet reads every match. A stored column spares it unpacking each page's whole document.
      path: prefix('path', { label: 'Section', delimiter: '/', facet: true, stored: true }),
      keywords: textArray('keywords', {
        label: 'Keywords',
        facet: true,
        suggest: true,
        stored: true,
      }),
      title: contains('title', { label: 'Title', fuzzy: true }),
      author: scalar('author', { label: 'Author', suggest: true }),
      modified: scalar('modified', {
        label: 'Last edited',
        type: 'timestamptz',
        facet: true,
        stored: true,
      }),
      words: scalar('words', { label: 'Length in words', type: 'int', facet: true, stored: true }),
      externalLinks: match('externalLinks', {
        label: 'Links to other sites',
        type: 'boolean',
        facet: true,
      }),
      editedWithin: sqlHelper(
        (days) => sql`now() - (doc ->> 'modified')::timestamptz <= make_interval(days => ${days})`,
        { label: 'Edited in the last (days)', type: 'int' },
      ),
    },
  })

/** The form and the URLs are the same in every language. */
export const pages = definePages('english')
