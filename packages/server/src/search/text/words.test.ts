import { openDatabase } from '@qbe-kit/dev/testing'
import { describe, expect, it } from 'vitest'
import { allPages, idsOf } from '../../testing/pages.ts'
import { openSearch, shown } from './testing/searches.ts'

// Words as people type them. The row that is meant is the first of each list.

const database = await openDatabase()
const OTHERS = Array.from({ length: 1500 }, () => ({ title: 'Unrelated' }))
const titled = (titles) => titles.map((title) => ({ title }))

describe.each([
  ['on an untouched table', {}, []],
  ['in a column', { stored: true }, OTHERS],
  ['in a table', { stored: 'table' }, OTHERS],
])('%s', (_, options, others) => {
  const open = (rows, language = 'english') =>
    openSearch(database, [...rows, ...others], language, options)

  it.each([
    ['note book', ['Notebook stand', 'Book shelf', 'Sticky note'], '[Notebook] stand'],
    ['rainbarrel', ['Rain barrel'], '[Rain barrel]'],
    ['wifi', ['Wi-Fi extender', 'Wife and husband mugs'], '[Wi-Fi] extender'],
    ['tshirt', ['Red T-shirt', 'Shirt'], 'Red [T-shirt]'],
    ['prelit tree', ['Pre-Lit tree', 'Perlite', 'Tree'], '[Pre-Lit] [tree]'],
    ['ZX81C4', ['Board ZX81-C4'], 'Board [ZX81-C4]'],
    ['zx81-c4', ['Board ZX81C4'], 'Board [ZX81C4]'],
    ['usa', ['U.S.A. road map'], '[U.S.A]. road map'],
    ['F.A.Q.', ['FAQ list'], '[FAQ] list'],
    ['Q&A', ['the Q&A session', 'Q tips'], 'the [Q&A] session'],
    ['020 7946 0555', ['02079460555', '020 7946 0321'], '[02079460555]'],
    ['02079460321', ['020 7946 0321', '02079460555'], '[020 7946 0321]'],
    ['0207 946 0321', ['020 7946 0321', '02079460555'], '[020 7946 0321]'],
    ['12500', ['total 12,500'], 'total [12,500]'],
    ['4,300', ['total 4300'], 'total [4300]'],
    ['invoice 731', ['Invoice 000731', 'Invoice 7310'], '[Invoice] [000731]'],
    ['freezer -18', ['Freezer -18 C', 'Freezer bags'], '[Freezer] -[18] C'],
    ['ab001232', ['AB-00123-2', 'AB-00123-1'], '[AB-00123-2]'],
    [
      'university',
      ['the university library', 'the universe expands, and the universe cools'],
      'the [university] library',
    ],
    ['bàn', ['Bàn gỗ', 'Bán nhà', 'Bạn thân'], '[Bàn] gỗ', 'simple'],
    ['كيك', ['کیک'], '[کیک]', 'simple'],
    ['اسوان', ['أسوان'], '[أسوان]', 'simple'],
    ['45', ['٤٥'], '[٤٥]', 'simple'],
    ['जमीन', ['ज़मीन'], '[ज़मीन]', 'simple'],
    ['도서관 책', ['도서관에서 책을 빌렸다'], '[도서관에서] [책을] 빌렸다', 'simple'],
    ['공원에서', ['공원 산책'], '[공원] 산책', 'simple'],
    ['かえる', ['カエルの歌'], '[カエル]の歌', 'simple'],
    ["м'ята", ['мʼята'], '[мʼята]', 'simple'],
  ])('finds %s as it is stored, and marks it whole', async (text, titles, marked, language) => {
    const { search } = await open(titled(titles), language)
    const { hits, notices } = await search.find({ criteria: { text } })
    expect([shown(hits[0]?.highlights.text ?? []), notices]).toEqual([marked, []])
    expect(idsOf(await allPages(search, { criteria: { text }, limit: 1 }))).toEqual(idsOf({ hits }))
    expect((await search.count({ criteria: { text } })).count).toBe(hits.length)
  })

  it.each([
    ['Q&A', ['the Q&A session', 'Q tips'], [1]],
    ['AB-09999-1', ['AB-00123-2', 'AB-00123-1'], []],
    ['AB-001', ['AB-00123-2', 'AB-00923-1'], [1]],
    ['"university"', ['the university library', 'the universe expands'], [1]],
    ['"run"', ['run fast', 'running', 'runs', 'run running'], [1, 4]],
    ['pond -"run"', ['pond runs', 'pond run'], [1]],
    ['iphone -12', ['iPhone 13', 'iPhone 12'], [1]],
    ['1/2', ['1/2 inch', '12 inch'], [1]],
    ['island', ['island', 'this is land', ...Array(9).fill('is'), ...Array(9).fill('land')], [1]],
  ])('finds no more for %s than was meant', async (text, titles, expected) => {
    const { find } = await open(titled(titles))
    expect((await find(text)).ids.toSorted()).toEqual(expected)
  })

  it('ranks a row with the emoji first', async () => {
    const { find } = await open(titled(['Launch day 🚀', 'Plain day']))
    expect((await find('day 🚀')).ids[0]).toBe(1)
  })

  it('makes no correction when rows have the typed words together, or lack the corrected ones', async () => {
    const { find } = await open(
      titled([
        'crushed stone',
        ...Array(40).fill('brushed stone'),
        'stamped concrete',
        'cooler',
        'beaver',
      ]),
    )
    expect(await find('crushed stone')).toMatchObject({ ids: [1], codes: [] })
    expect((await find('stampd cooler')).codes).toEqual(['relaxed'])
    expect((await find('stampd concrete')).codes).toEqual(['corrected'])
  })

  it.each([
    ['bakclinks Oper', 'backlinks Operator'],
    ['Gettng Start', 'Getting Started'],
    ['Tables in Wkit', 'Tables in WikiText'],
    ['Gettng Strat', 'Getting Started'],
  ])('takes a typo and a half-typed word together: %s', async (text, title) => {
    const mentions = Array(5).fill({
      title: 'Other',
      body: 'backlinks operator, getting started, tables in a kit, wikitext. '.repeat(4),
    })
    const { find } = await open([...mentions, { title, body: 'short' }])
    expect(await find(text)).toMatchObject({
      ids: expect.arrayContaining([6]),
      codes: ['corrected'],
    })
    expect((await find(text)).ids[0]).toBe(6)
  })
})

describe('only a table of words', () => {
  const open = (titles, language) =>
    openSearch(database, [...titled(titles), ...OTHERS], language, { stored: 'table' })

  it.each([
    ['german', 'schlauch', 'Gartenschlauch'],
    ['german', 'Drucker', 'Netzwerkdrucker'],
    ['german', 'garten grün', 'Gartenschlauch grün'],
    ['dutch', 'tafel', 'Keukentafels'],
    ['swedish', 'lampa', 'Bordslampa'],
  ])('in %s, finds %s inside %s', async (language, text, title) => {
    const { search } = await open([title], language)
    const { hits, notices } = await search.find({ criteria: { text } })
    expect([shown(hits[0].highlights.text), notices]).toEqual([title.replace(/\S+/g, '[$&]'), []])
  })

  it.each([
    ['fotograf', 'Photograph'],
    ['nolege', 'Knowledge'],
    ['acomodashun', 'Accommodation'],
  ])('finds %s, spelt by ear', async (text, title) => {
    expect((await (await open([title], 'english')).find(text)).ids).toEqual([1])
  })

  it('ranks the word before its compounds', async () => {
    expect(
      (await (await open(['Drucker kaufen', 'Netzwerkdrucker'], 'german')).find('drucker')).ids,
    ).toEqual([1, 2])
  })

  it('finds an emoji', async () => {
    const { search, where } = await open(['bring 🍕 please', 'bring 🍔'], 'english')
    const { hits, notices } = await search.find({ criteria: { text: '🍕' } })
    expect([hits.map((hit) => shown(hit.highlights.text)), notices]).toEqual([
      ['bring [🍕] please'],
      [],
    ])
    expect(await where('bring -🍕')).toEqual([2])
  })
})
