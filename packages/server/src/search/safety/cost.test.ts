import { contains, defineQbe, fulltext, reference, textSearch } from '@qbe-kit/core'
import { fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { applyRegistry, createSearch } from '../../index.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TABLE people AS SELECT id, 'Ann 科学 ' || id AS name FROM generate_series(1, 20) AS id`,
  `CREATE TABLE notes AS SELECT id, 'newt ' || id AS title, '计算机科学 pond a b' AS body, id % 20 AS owner FROM generate_series(1, 30) AS id`,
  ['people', 'notes'].map((table) => `ALTER TABLE ${table} ADD PRIMARY KEY (id)`),
)

const letters = (from, count) =>
  fc.integer({ min: from, max: from + count - 1 }).map((code) => String.fromCodePoint(code))
const word = (letter, maxLength) =>
  fc.array(letter, { minLength: 1, maxLength }).map((all) => all.join(''))
const latin = word(letters(97, 26), 7)
const pieces = fc.constantFrom(
  letters(0x4e00, 3000),
  letters(0xe01, 40),
  word(letters(0xac00, 2000), 3).map((each) => `${each} `),
  fc.constant('ﷺ'),
  ...[
    '$ ',
    '$* ',
    '"$ a" ',
    '-$ ',
    '$ or ',
    '($ ',
    '-"$ b" ',
    "$'s ",
    '$-12 ',
    'a$B9 ',
    '$ AND ',
  ].map((form) => latin.map((each) => form.replace('$', each))),
)
const text = pieces
  .chain((piece) => fc.array(piece, { minLength: 1000, maxLength: 1000 }))
  .map((all) => all.join('').slice(0, 1000))

/** PostgreSQL plans with about 80 bytes of memory for each character. */
const LONGEST_STATEMENT = 600_000

describe.each([false, true, 'table'])('with stored: %s', async (stored) => {
  const qbe = defineQbe({
    table: 'notes',
    key: 'id',
    helpers: {
      text: textSearch({ A: 'title', D: 'body' }, 'english', { stored, references: ['owner'] }),
      words: fulltext('body', 'english', { prefix: true, snippet: true }),
      part: contains('body', { fuzzy: true }),
      owner: reference('owner', { table: 'people', key: 'id', text: 'name' }),
    },
  })
  await applyRegistry(db, qbe, { allowRewrite: true, name: String(stored) })

  it('answers the longest text, and answers or refuses several, in SQL of a bounded size', async () => {
    const name = fc.constantFrom('text', 'text', 'text', 'words', 'part')
    await fc.assert(
      fc.asyncProperty(
        name,
        fc.array(text, { minLength: 1, maxLength: 4 }),
        async (helper, texts) => {
          const lengths = []
          const onStatement = (event) => lengths.push(event.text.length)
          const search = createSearch(qbe, {
            db,
            select: sql`id`,
            limits: { timeout: 100_000 },
            onStatement,
          })
          const outcome = await search
            .screen({ criteria: { [helper]: texts } })
            .catch((error) => error)
          if (outcome instanceof Error)
            expect([texts.length > 1, outcome.issues[0]?.params.limit]).toEqual([true, 'sqlLength'])
          expect(Math.max(0, ...lengths)).toBeLessThan(LONGEST_STATEMENT)
        },
      ),
      { ...fuzz(14), endOnFailure: true },
    )
  }, 200_000)
})
