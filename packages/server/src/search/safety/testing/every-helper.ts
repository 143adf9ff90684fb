import {
  contains,
  defineQbe,
  fulltext,
  match,
  prefix,
  related,
  scalar,
  sqlHelper,
  textArray,
} from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'

const notes = defineQbe({ table: 'notes', key: 'id', helpers: { word: scalar('word') } })

/** Every built-in helper, with the options that change its SQL. */
export const everyHelper = defineQbe({
  table: 'docs',
  key: 'id',
  document: 'state',
  helpers: {
    title: scalar('title', { facet: true, suggest: true }),
    folded: scalar('title', { unaccent: true, suggest: true }),
    stars: scalar('stars', { type: 'int', facet: true }),
    at: scalar('at', { type: 'timestamptz', facet: true }),
    status: match('status', { facet: true, suggest: true }),
    tags: textArray('tags', { facet: true, suggest: true }),
    path: prefix('path', { delimiter: '/', facet: true, suggest: true }),
    start: prefix('title', { unaccent: true }),
    part: contains('title'),
    near: contains('title', { fuzzy: true }),
    nearFolded: contains('title', { fuzzy: true, unaccent: true }),
    words: fulltext('body', 'english'),
    text: fulltext({ A: 'title', D: 'body' }, 'english', {
      snippet: true,
      prefix: true,
      fuzzy: true,
    }),
    raw: fulltext('body', 'english', { syntax: 'tsquery', snippet: true }),
    other: sqlHelper((value) => sql`state ->> 'title' <> ${value}`, {
      order: (value) => sql`strpos(state ->> 'title', ${value})`,
    }),
    note: related(notes, { on: (doc, note) => sql`${note}.doc = ${doc}.id` }),
  },
})

export async function createEveryHelperTables({ run, documents }) {
  await documents(
    'docs',
    ['red', 'green', 'crested'].map((colour, at) => ({
      title: `${colour} newt`,
      body: `The ${colour} newt lives in a pond.`,
      stars: at,
      at: `2024-0${at + 1}-01T12:00:00Z`,
      status: 'live',
      tags: [colour, 'newt'],
      path: `/newts/${colour}`,
    })),
  )
  await run(
    `CREATE TABLE notes (id int PRIMARY KEY, doc int, word text)`,
    `INSERT INTO notes VALUES (1, 1, 'newt')`,
    everyHelper.setupSql(),
  )
}
