import { contains, defineQbe, match, prefix, scalar, textArray } from '@qbe-kit/core'
import { fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { afterAll, expect, it, onTestFinished } from 'vitest'
import { createSearch } from '../../index.ts'

const { url, db, run } = await openDatabase()
await run(
  'CREATE EXTENSION citext',
  'CREATE SCHEMA off_the_path',
  'CREATE EXTENSION pg_trgm SCHEMA off_the_path',
  `CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level1', deterministic = false)`,
  `CREATE TYPE mood AS ENUM ('', 'sad', 'Sad', 'glad')`,
)

const oneOf = (...values) => fc.constantFrom(...values, null)
const listOf = (item) => fc.oneof(fc.array(item, { maxLength: 3 }), fc.constant(null))
const word = oneOf(
  ...[
    '',
    ' ',
    '\u00a0',
    '\u200b',
    'a',
    'A',
    'a ',
    ' a',
    'ab',
    'a b',
    'b',
    '100%',
    'x'.repeat(1001),
  ],
  ...['Zoë', 'Zoe', 'zoe', 'Zoe\u0308', 'ß', 'ss', "Newt's", 'Newt’s', 'Ａ', '"a"', 'a\\b', '7'],
)
const path = fc
  .array(fc.constantFrom('', 'a', 'A', 'a ', 'é', 'e', 'ß', 'ss'), { maxLength: 4 })
  .map((parts) => parts.join('/'))
const time = oneOf(
  '2024-03-10T07:00:00Z',
  '2024-03-01T03:30:00.000001Z',
  '1890-01-01T00:00:00Z',
  'infinity',
)
const mood = oneOf('', 'sad', 'Sad', 'glad')
const json = fc.oneof(word, oneOf(7, 7.5, true, 'true', 1e30), listOf(fc.oneof(word, oneOf(7))))

const COLUMNS = {
  plain: ['text', word],
  padded: ['char(5)', oneOf('', 'a', 'a b')],
  caseless: ['citext', word],
  blind: ['text COLLATE blind', word],
  mood: ['mood', mood],
  words: ['text[]', listOf(word)],
  caseless_words: ['citext[]', listOf(word)],
  moods: ['mood[]', listOf(mood)],
  numbers: ['int[]', listOf(oneOf(1, 9, 10))],
  path: ['text', path],
  blind_path: ['text COLLATE blind', path],
  whole: ['int', oneOf(-2147483648, -1, 0, 1, 2, 3, 40, 2147483647)],
  big: ['bigint', oneOf('9007199254740993', '9007199254740992', '-5')],
  exact: ['numeric', oneOf('1.0', '1.00', '0.1', '1e20', '-0.25', 'NaN')],
  single: ['real', oneOf(4.1, 4.2, 4.3, 0.7, 'Infinity')],
  double: ['float8', oneOf(1 / 3, 0.1 + 0.2, 0.3, 0.7 - 0.4, 0.4, 'NaN')],
  flag: ['boolean', oneOf(true, false)],
  uid: ['uuid', oneOf('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11')],
  day: ['date', oneOf('2024-02-29', '2024-03-01', '0001-01-01', 'infinity')],
  zoned: ['timestamptz', time],
  bare: ['timestamp', time],
  doc: ['jsonb', json.map((value) => ({ value }))],
}
const both = { facet: true, suggest: true }
const tree = { ...both, delimiter: '/' }
const measured = (name, column, type) => ({
  [name]: scalar(column, { type, facet: true }),
  [`${name}Values`]: scalar(column, { type, facet: 'values', suggest: true }),
})
const helpers = {
  plain: scalar('plain', both),
  unaccented: scalar('plain', { ...both, unaccent: true }),
  listed: scalar('plain', { ...both, options: ['a', 'Zoë', 'Newt’s'] }),
  lowered: scalar('plain', { ...both, convert: (text) => text.toLowerCase() }),
  padded: scalar('padded', both),
  caseless: scalar('caseless', both),
  blind: scalar('blind', both),
  mood: scalar('mood', both),
  equal: match('plain', both),
  inJson: match(`doc->'value'`, both),
  intInJson: match(`doc->'value'`, { ...both, type: 'int' }),
  textInJson: scalar(`doc->'value'`, both),
  words: textArray('words', both),
  caselessWords: textArray('caseless_words', both),
  moods: textArray('moods', both),
  numbers: textArray('numbers', both),
  listInJson: textArray(`doc->'value'`, both),
  typedNumbers: textArray('numbers', { ...both, type: 'int' }),
  numbersInJson: textArray(`doc->'value'`, { ...both, type: 'int' }),
  storedList: textArray(`doc->'value'`, { ...both, stored: true }),
  start: prefix('plain', both),
  unaccentedStart: prefix('plain', { ...both, unaccent: true }),
  caselessStart: prefix('caseless', { ...both, ignoreCase: true }),
  path: prefix('path', tree),
  caselessPath: prefix('path', { ...tree, ignoreCase: true }),
  unaccentedPath: prefix('path', { ...tree, unaccent: true }),
  blindPath: prefix('blind_path', tree),
  part: contains('plain', { suggest: true }),
  eitherPart: contains(['plain', 'path'], { suggest: true }),
  nearPart: contains('plain', { suggest: true, fuzzy: true, unaccent: true }),
  blindPart: contains('blind', { suggest: true }),
  flag: scalar('flag', { ...both, type: 'boolean' }),
  uid: scalar('uid', { ...both, type: 'uuid' }),
  ...measured('whole', 'whole', 'int'),
  ...measured('big', 'big', 'bigint'),
  ...measured('exact', 'exact', 'numeric'),
  ...measured('single', 'single', 'float'),
  ...measured('double', 'double', 'float'),
  ...measured('day', 'day', 'date'),
  ...measured('zoned', 'zoned', 'timestamptz'),
  ...measured('bare', 'bare', 'timestamp'),
  ...measured('bareAsZoned', 'bare', 'timestamptz'),
}
const qbe = defineQbe({ table: 'things', key: 'id', helpers })
const columns = Object.entries(COLUMNS)
await run(
  `CREATE TABLE things (id serial, lot int, ${columns.map(([name, [type]]) => `${name} ${type}`).join()})`,
)

// Each lot is a table of its own, as far as its scope can see.
const row = fc.record(Object.fromEntries(columns.map(([name, [, values]]) => [name, values])))
const lots = fc.sample(fc.array(row, { minLength: 8, maxLength: 50, size: 'max' }), fuzz(3))
const rows = lots.flatMap((things, lot) => things.map((thing) => ({ ...thing, lot })))
await db.execute(sql`INSERT INTO things
  SELECT * FROM jsonb_populate_recordset(NULL::things, ${sql.json(rows.map((thing, id) => ({ ...thing, id })))})`)
await run(
  qbe.setupSql(),
  qbe.indexSql().filter((text) => text.includes('qbe_words')),
)

const settings = '-c TimeZone=Asia/Kolkata -c extra_float_digits=0 -c DateStyle=SQL,DMY'
const unusual = createDatabase(`${url}?options=${encodeURIComponent(settings)}`)
afterAll(() => unusual.close())
const search = createSearch(qbe, {
  db: (lot) => (lot % 2 ? unusual : db),
  select: sql`id`,
  scope: (lot) => sql`lot = ${lot}`,
})

it.each(Object.keys(helpers))('each entry of %s finds exactly its count', async (name) => {
  const { facet, suggest } = qbe.fields.get(name).about
  let checked = 0
  for (const lot of lots.keys()) {
    const timeZone = lot % 3 ? 'America/New_York' : 'UTC'
    const others = lot % 3 === 2 && name !== 'flag' ? { flag: { not: true } } : {}
    const facetOf = async (chosen) => {
      const input = { criteria: { ...others, [name]: chosen }, timeZone, names: [name], limit: 30 }
      return facet ? (await search.facets(input, lot))[name].values : []
    }
    const entries = await facetOf(undefined)
    if (facet === 'tree') {
      const parents = entries.slice(0, 2).map(({ value }) => value)
      const children = await facetOf(parents[0])
      entries.push(...children, ...(await facetOf([...parents, children[0]?.value])))
    } else if (facet === 'values' && entries[0]) {
      const { value } = entries[0]
      const respelt = /^(caseless|blind|unaccented)/.test(name) ? value.toUpperCase() : value
      const ticked = await facetOf(respelt)
      expect(ticked.map((entry) => entry.value)).toContain(respelt)
      entries.push(...ticked)
    }
    for (const text of suggest ? ['', 'a', 'Z'] : [])
      entries.push(...(await search.suggest({ criteria: others, timeZone, name, text }, lot)))

    for (const entry of new Map(entries.map((one) => [JSON.stringify(one), one])).values()) {
      const criteria = { ...others, [name]: entry.value }
      const { count } = await search.count({ criteria, timeZone }, lot)
      expect({ lot, value: entry.value, count }).toEqual({ lot, ...entry })
      checked += count
    }
  }
  expect(checked).toBeGreaterThan(0)
})

it('gives one entry for values that a criterion does not tell apart, and none for a blank', async () => {
  await run(`INSERT INTO things (lot, plain, caseless)
    SELECT -2, name, name FROM unnest(ARRAY['Zoë', 'Zoë', 'Zoe', 'zoe', '', '', '', '']) AS name`)
  const valuesOf = async (name, chosen) =>
    (await search.facets({ criteria: { [name]: chosen }, names: [name], limit: 2 }, -2))[name]
      .values
  expect(await valuesOf('unaccented')).toEqual([
    { value: 'Zoë', count: 3 },
    { value: 'zoe', count: 1 },
  ])
  expect((await valuesOf('unaccented', 'Zoe'))[0]).toEqual({ value: 'Zoe', count: 3 })
  expect(await valuesOf('caseless', 'ZOE')).toEqual([
    { value: 'Zoë', count: 2 },
    { value: 'ZOE', count: 2 },
  ])
})

it('counts the other spellings of a suggestion that its index finds', async () => {
  await run(`INSERT INTO things (lot, blind, exact) VALUES (-4, 'Zoe', 1.00), (-4, 'Zoë', 1.0)`)
  const byIndex = createDatabase(`${url}?options=${encodeURIComponent('-c enable_seqscan=off')}`)
  onTestFinished(() => byIndex.close())
  const lot = createSearch(qbe, { db: byIndex, select: sql`id`, scope: () => sql`lot = -4` })
  expect(await lot.suggest({ name: 'blind', text: 'zoe' })).toEqual([{ value: 'Zoe', count: 2 }])
  expect(await lot.suggest({ name: 'exactValues', text: '1.00' })).toMatchObject([{ count: 2 }])
})
