import { defineQbe, textSearch } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { applyRegistry } from '../../index.ts'
import { openSearch, shown } from './testing/searches.ts'

const database = await openDatabase()
const filler = (count) => Array.from({ length: count }, (_, at) => `w${at % 900}`).join(' ')

describe.each([
  ['on an untouched table', {}],
  ['in a column', { stored: true }],
  ['in a table', { stored: 'table' }],
])('%s', (_, options) => {
  const open = (rows, language = 'english', more = {}) =>
    openSearch(database, rows, language, { ...options, ...more })

  it('splits at punctuation, and finds each as it is written too', async () => {
    const cases = [
      ['frogs/toads', 'toads'],
      ['budget.pdf', 'budget'],
      ['BUG-4711', '4711'],
      ['conf.limits', 'limits'],
      ['<pond_id>', 'pond_id'],
      ['pond-test-west', 'test-west'],
      ['https://www.pondlife.org/b?x=1&y=2', 'www pondlife'],
      ['help@pondlife.org', 'help@pond'],
      ['v3.1.4', '3.1.4'],
      ['PondLogger', 'logger', 'pond logger', 'pondlogger', '"pond logger"'],
      ["O'Pond", 'opond', 'o’pond'],
      ['XMLParser', 'parser'],
      ['ＰＯＮＤ１２', 'pond12'],
      ['café'.normalize('NFD'), 'café', 'cafe', 'CAFÉS'],
      ['연못'.normalize('NFD'), '연못'],
      ['Straße', 'strasse'],
      ['ΚΟΣΜΟΣ', 'κοσμος', 'κόσμος'],
      ['İnci', 'inci'],
    ]
    const { find } = await open(cases.map(([body]) => ({ body })))
    for (const [at, texts] of cases.entries()) {
      for (const text of texts) {
        const { ids, codes } = await find(text)
        expect({ text, first: ids[0], codes }).toEqual({ text, first: at + 1, codes: [] })
      }
    }
  })

  it.each([
    [['frogs/toads in a pond', 'a pond'], 'pond -toads', [2]],
    [['C++', 'C#', 'C', 'cook'], 'C++', [1]],
    [['C++', 'C#', 'C', 'cook'], 'c#', [2]],
    [['IT manager', 'Sales manager'], '"IT manager"', [1]],
    [['3.1.4', '4.1.3'], '3.1.4', [1]],
    [['10¹⁸ atoms', '1018 atoms'], '"1018"', [2]],
    [['计算机科学'], '科学', [1]],
    [['计算机科学'], '学科', []],
    [['ภาษาไทยง่าย'], 'ไทย', [1]],
    [['list widget', 'list'], 'list NOT widget', [2]],
    [['list widget', 'list'], 'list –widget', [2]],
    [['list widget', 'reveal widget', 'list', 'widget'], '(list OR reveal) widget', [1, 2]],
    [['filter operator', 'operator'], 'filt* operator', [1]],
    [['red newts', 'newt red'], '"red newt', [1]],
    [['red', 'newt'], 'red AND newt', []],
    [['red', 'newt', 'frog'], 'red or newt', [1, 2]],
    [['the', 'newt', 'frog'], 'the or newt', [1, 2]],
    [['newt', 'newton'], '"newt"', [1]],
    [['newt pond', 'newton pond'], 'pond -newt', [2]],
    [[`${'pond '.repeat(300)}skater`, `skater ${'pond '.repeat(300)}`], '"pond skater"', [1]],
    [[`${filler(17_000)} pond skater`, `${filler(17_000)} skater pond`], '"pond skater"', [1]],
    [[`${'the end '.repeat(300)}the king`, `king ${'the end '.repeat(300)}`], '"the king"', [1]],
    [[['red', 'wine'], ['red wine']], '"red wine"', [2]],
    [[['one\ntoad']], 'toad', [1]],
    [[{ type: 'paragraph', content: [{ text: 'toad' }] }], 'toad', [1]],
    [[{ type: 'paragraph', content: [{ text: 'toad' }] }], 'content', []],
  ])('case %#', async (bodies, text, expected) => {
    const { find, where } = await open(bodies.map((body) => ({ body })))
    expect((await find(text)).ids.toSorted()).toEqual(expected)
    expect(await where(text)).toEqual(expected)
  })

  it('runs no phrase from the title into the body', async () => {
    const { find } = await open([{ title: 'Seeing red', body: 'Wine is a drink' }])
    expect((await find('"red wine"')).ids).toEqual([])
  })

  it.each([
    ['german', 'Futter Molche', 'Futter für Molche'],
    ['french', 'fermée', 'fermer'],
    ['french', 'maïs', 'maïs'],
    ['french', "l'eau froide", '"eau froide"'],
    ['portuguese', 'informação', 'informações'],
    ['portuguese', 'informação', 'informacao'],
  ])('in %s, finds %s for %s', async (language, body, text) => {
    const { find } = await open([{ body }, { body: 'xyz' }], language)
    expect(await find(text)).toMatchObject({ ids: [1], codes: [] })
  })

  it.each([
    ['Will Pond', [{ title: 'Ann Pond' }, { title: 'Will Pond jr' }]],
    ['about', [{ body: 'about about about' }, { title: 'About', body: 'us' }]],
    ['the who', [{ title: 'Who is the king' }, { title: 'The Who' }]],
    ['widget', [{ title: 'Pragma widget', body: 'widget widget' }, { title: 'Widgets' }]],
    [
      'definition of plan',
      [{ body: 'plan definition plan definition' }, { title: 'Definition of planet' }],
    ],
    ['Filters', [{ title: 'Filter', body: 'filters filters' }, { title: 'Filters' }]],
    ['newt', [{ body: 'newt '.repeat(12) }, { title: 'Newt', body: filler(3000) }]],
    ['newt', [{ body: 'newton '.repeat(12) }, { body: `newt ${filler(500)}` }]],
    ['red newt', [{ body: `red ${filler(30)} newt` }, { body: `${filler(30)} red newt` }]],
    ['red or newt', [{ body: 'red red' }, { body: 'red newt' }]],
    ['red newt zoo', [{ title: 'zoo', body: 'zoo' }, { body: `red newt ${filler(200)}` }]],
    [
      'carto',
      [
        { title: 'Old cartoon', body: 'cartoon' },
        { title: 'Cartography', body: 'maps' },
      ],
    ],
  ])('for %s, ranks the second of two rows first', async (text, rows) => {
    // The third keeps a tie from falling the right way by chance.
    const { find } = await open([...rows, rows[0]])
    expect((await find(text)).ids[0]).toBe(2)
  })

  it('takes a row of any size, and searches its start', async () => {
    const distinct = Array.from({ length: 200_000 }, (_, at) => `я${at.toString(36)}ами`).join(' ')
    const { find } = await open(
      [{ body: `newt ${distinct}` }, { body: 'x'.repeat(300_000) }],
      'russian',
    )
    expect((await find('newt')).ids).toEqual([1])
  })

  it('marks the title, and the passage with most of the words', async () => {
    const body = `A red door. ${filler(900)} and a red newt swims. ${filler(200)}`
    const { search } = await open([{ title: 'Newts <b>', body }])
    for (const [text, title, mark] of [
      ['red newt', '[Newts] <b>', '[red] [newt]'],
      ['"red newt"', 'Newts <b>', '[red newt]'],
    ]) {
      const [hit] = (await search.find({ criteria: { text } })).hits
      expect(shown(hit.highlights.text)).toBe(title)
      expect(shown(hit.snippets.text)).toContain(`and a ${mark} swims`)
      expect(shown(hit.snippets.text)).toMatch(/^… w\d+ .* w\d+ …$/)
    }
  })

  it.each([
    ['计算机科学', '科学', '计算机[科学]'],
    ['The PondLogger', 'logger', 'The Pond[Logger]'],
    ['C₂H₆ gas', 'c2h6', '[C₂H₆] gas'],
    ['Un CAFÉ', 'cafe', 'Un [CAFÉ]'],
    ['C and C++', 'c++', 'C and [C++]'],
    ['frogs/toads', 'toad', 'frogs/[toads]'],
    ['Happiness', 'happy', '[Happiness]'],
    ['Configuration', 'configurat', '[Configuration]'],
    ['Beavers', 'beavr', '[Beavers]'],
    [['one', 'toad'], 'toad', 'one · [toad]'],
  ])('marks %s for %s', async (body, text, expected) => {
    const { search } = await open([{ body }])
    const [hit] = (await search.find({ criteria: { text } })).hits
    expect(shown(hit.snippets.text)).toBe(expected)
  })
})

it('uses the index of an unstored search of many fields', async () => {
  await database.run(
    'CREATE TABLE wide (id int PRIMARY KEY, a varchar(40), b text COLLATE "C", c int, doc jsonb)',
    `INSERT INTO wide SELECT id, 'row ' || id, 'b', id, '{"x": "y"}' FROM generate_series(1, 400) AS id`,
  )
  const text = textSearch({ A: ['a', 'b'], B: 'c', C: "doc->'x'", D: ['doc', 'a || b'] }, 'english')
  const qbe = defineQbe({ table: 'wide', key: 'id', helpers: { text } })
  await database.run(qbe.setupSql(), qbe.indexSql(), 'ANALYZE wide')
  const plan = await database.db.query(
    sql`EXPLAIN SELECT FROM wide WHERE ${qbe.where({ text: '"377"' })}`,
  )
  expect(JSON.stringify(plan)).toContain('Bitmap Index Scan on qbe_wide_text')
  expect(await database.ids(qbe, { text: '"377"' })).toEqual([377])
})

it('reads columns of any type', async () => {
  await database.run(
    `CREATE TYPE kind AS ENUM ('amphibian')`,
    'CREATE TABLE typed (id int PRIMARY KEY, tags text[], rich jsonb, kind kind, code int)',
    `INSERT INTO typed VALUES (1, '{red,"wine glass",NULL}', '{"key": ["one\\ntoad", null]}', 'amphibian', 4711)`,
  )
  for (const stored of [false, true, 'table']) {
    const text = textSearch({ B: ['tags', 'rich', 'kind', 'code'] }, 'english', { stored })
    const qbe = defineQbe({ table: 'typed', key: 'id', helpers: { text } })
    await applyRegistry(database.db, qbe, { allowRewrite: true })
    for (const typed of ['"wine glass"', 'toad', 'amphibians', '4711'])
      expect(await database.ids(qbe, { text: typed }), typed).toEqual([1])
    for (const typed of ['"red wine"', 'key', 'null'])
      expect(await database.ids(qbe, { text: typed }), typed).toEqual([])
  }
})
