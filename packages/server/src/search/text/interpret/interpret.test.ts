import { collect, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { describe, expect, it } from 'vitest'
import { openSearch } from '../testing/searches.ts'

const database = await openDatabase()
const times = (count, row) => Array.from({ length: count }, () => row)
const idsTo = (last) => Array.from({ length: last }, (_, at) => at + 1)
// With this many more rows, the planner takes the index.
const OTHERS = times(1500, { body: 'unrelated' })

describe.each([
  ['by scanning', {}, []],
  ['by the index', { stored: true }, OTHERS],
  ['by a table of words', { stored: 'table' }, OTHERS],
])('%s', (_, options, others) => {
  const open = (rows, more = {}, searchOptions = {}) =>
    openSearch(database, [...rows, ...others], 'english', { ...options, ...more }, searchOptions)

  it('corrects any word, and offers the strict search', async () => {
    const { find } = await open([
      { title: 'Government' },
      { title: 'Boston Terrier' },
      { title: 'Beaver' },
      ...times(5, { title: 'Bear' }),
      { title: 'Accommodation' },
      { title: 'Café society' },
      { title: 'Happy days' },
    ])
    for (const [text, first, correction] of [
      ['goverment', 1, 'government'],
      ['govermen', 1, 'government'],
      ['boston trrier', 2, 'boston terrier'],
      ['Bostno Terrier', 2, 'boston Terrier'],
      ['beavr', 3, 'beaver'],
      ['acomodation', 9, 'accommodation'],
      ['cfae society', 10, 'café society'],
      ['happu days', 11, 'happy days'],
    ]) {
      const { ids, notices } = await find(text)
      expect(ids[0], text).toBe(first)
      expect(notices, text).toMatchObject([{ code: 'corrected', helper: 'text', correction }])
      expect(await find(notices[0].strict), text).toMatchObject({ ids: [], codes: [] })
    }
  })

  it('chooses a correction by frequency, and by the other words', async () => {
    const { find } = await open([{ body: 'pond water' }, ...times(9, { body: 'pony ride' })])
    expect((await find('ponq')).notices[0].correction).toBe('pony')
    expect((await find('ponq water')).notices[0].correction).toBe('pond water')
  })

  it('adds a far more common spelling, after the rows that have the typed one', async () => {
    const { find } = await open([{ body: 'a goverment' }, ...times(30, { body: 'government' })])
    expect(await find('goverment')).toMatchObject({ codes: ['corrected'] })
    expect((await find('goverment')).ids.toSorted((a, b) => a - b)).toEqual(idsTo(31))
    expect((await find('goverment')).ids[0]).toBe(1)
    expect(await find('government')).toMatchObject({ codes: [] })
  })

  it('corrects a typo that shares its stem with a rare word', async () => {
    const { find } = await open([
      { title: 'Government' },
      ...times(100, { body: 'government' }),
      ...times(5, { body: 'governess' }),
    ])
    expect((await find('goverment')).ids[0]).toBe(1)
  })

  it('corrects to a stop word only a word that no row has', async () => {
    const { find } = await open([
      { body: 'a Turing machine' },
      ...times(30, { body: 'during the war' }),
    ])
    expect(await find('turing')).toMatchObject({ ids: [1], codes: [] })
    expect((await find('durign war')).notices).toMatchObject([{ correction: 'during war' }])
  })

  it('relaxes a few words when no row has them all, and more when few rows have', async () => {
    const { find } = await open([
      { body: 'red newt pond water' },
      { body: 'red newt' },
      { body: 'red' },
      { body: 'zebra' },
    ])
    expect(await find('red newt pond')).toMatchObject({ ids: [1], codes: [] })
    expect(await find('red newt zebra')).toMatchObject({ codes: ['relaxed'] })
    expect((await find('red newt zebra')).ids.slice(0, 2).toSorted()).toEqual([1, 2])
    expect(await find('red newt pond water')).toMatchObject({ ids: [1, 2, 3], codes: ['relaxed'] })
    expect((await find('red zebra -newt')).ids.toSorted()).toEqual([3, 4])
    expect((await find('"red newt" zebra')).ids.toSorted()).toEqual([1, 2])
    expect(await find('"red" "zebra"')).toMatchObject({ ids: [], codes: [] })
    expect((await find('red zebra')).notices[0].strict).toBe('"red" "zebra"')
  })

  it('does not relax many words that ten rows have', async () => {
    const { find } = await open([...times(10, { body: 'red newt pond water' }), { body: 'red' }])
    const { ids, codes } = await find('red newt pond water')
    expect([ids.length, codes]).toEqual([10, []])
  })

  it('reads the text without regard to other criteria', async () => {
    const { find } = await open([
      { body: 'red newt', team: 1 },
      { body: 'red newts next', team: 1 },
      { body: 'red next', team: 2 },
    ])
    expect(await find('red newt', { team: 2 })).toMatchObject({ ids: [], codes: [] })
  })

  it('neither corrects nor relaxes what the search does not require', async () => {
    const { search, where } = await open([{ body: 'beaver' }, { body: 'red' }])
    const count = async (criteria) => (await search.count({ criteria })).count
    const all = 2 + others.length
    expect(await count({ text: { not: 'beavr' } })).toBe(all)
    expect(await count({ $not: { text: 'red beaver' } })).toBe(all)
    expect(await count({ $or: [{ text: 'beavr' }, { team: 7 }] })).toBe(0)
    expect(await where('beavr')).toEqual([])
    expect(await where('red beaver')).toEqual([])
  })

  it('gives hits, count, facets, suggestions and export the same rows', async () => {
    const { search } = await open([
      { body: 'beaver otter', team: 1 },
      { body: 'otter', team: 1 },
      { body: 'otter', team: 2 },
      { body: 'newt', team: 3 },
    ])
    const input = { criteria: { text: 'beavr otter zebra' } }
    const teams = [
      { value: 1, count: 2 },
      { value: 2, count: 1 },
    ]
    const { hits } = await search.find(input)
    expect(hits).toHaveLength(3)
    expect((await search.count(input)).count).toBe(3)
    expect((await search.facets(input)).team.values).toEqual(teams)
    expect(await search.suggest({ ...input, name: 'team' })).toEqual(teams)
    expect(await collect(search.stream(input))).toEqual(hits.map(({ row }) => row))
  })

  it('takes no correction, relaxing or score from outside the scope', async () => {
    const own = [
      { body: 'red door', team: 1 },
      { body: 'small newt', team: 1 },
    ]
    const hidden = times(40, { body: 'red newt merger', team: 2 })
    const scope = () => sql`state ->> 'team' = '1'`
    const [alone, beside] = [
      await open(own, {}, { scope }),
      await open([...own, ...hidden], {}, { scope }),
    ]
    for (const text of ['mergr', 'red newt', 'red or newt', 'merger']) {
      const [a, b] = await Promise.all(
        [alone, beside].map(({ search }) => search.find({ criteria: { text } })),
      )
      expect(b, text).toEqual(a)
    }
    expect(await beside.find('mergr')).toMatchObject({ ids: [], codes: [] })
    expect(await beside.find('red newt')).toMatchObject({ codes: ['relaxed'] })
  })

  it("scores a small tenant by its own rows, where its words are common in the others'", async () => {
    const own = [
      ...times(6, { body: 'red door', team: 1 }),
      ...times(2, { body: 'red newts', team: 1 }),
      { body: 'small newt', team: 1 },
    ]
    const scope = () => sql`state ->> 'team' = '1'`
    const [alone, beside] = [
      await open(own, {}, { scope }),
      await open([...own, ...times(1200, { body: 'red newt merger', team: 2 })], {}, { scope }),
    ]
    for (const text of ['red or newt', 'red ne', '"red newts"', 'merger or door']) {
      const [a, b] = await Promise.all(
        [alone, beside].map(({ search }) => search.find({ criteria: { text } })),
      )
      expect(a.hits, text).not.toEqual([])
      expect(b.hits, text).toEqual(a.hits)
    }
  })

  it('asks for all of many short stars, in titles', async () => {
    const { find } = await open([{ title: 'Red pond newt' }, { title: 'Red', body: 'pond newt' }])
    expect(await find('r* p* n*')).toMatchObject({ ids: [1], codes: [] })
    expect(await find('r* p* n* z*')).toMatchObject({ ids: [], codes: [] })
  })

  it('turns each part off', async () => {
    const rows = [{ body: 'beaver' }, { body: 'red' }]
    const { find, search } = await open(rows, {
      prefix: false,
      fuzzy: false,
      relax: false,
      snippet: false,
    })
    for (const text of ['beav', 'beavr', 'red beaver']) expect((await find(text)).ids).toEqual([])
    expect((await search.find({ criteria: { text: 'red' } })).hits[0].snippets).toEqual({})
  })

  it('finds synonyms both ways, by their stems, after the word as typed', async () => {
    const synonyms = [
      ['sofa', 'couch'],
      ['NYC', 'New York'],
    ]
    const bodies = ['red couches', 'red sofa', 'in new york', 'in nyc', 'york is new']
    const { find, where } = await open(
      bodies.map((body) => ({ body })),
      { synonyms },
    )
    expect(await find('red sofas')).toMatchObject({ ids: [2, 1], codes: [] })
    expect((await find('couch')).ids).toEqual([1, 2])
    expect((await find('nyc')).ids).toEqual([4, 3])
    expect((await find('new york')).ids.toSorted()).toEqual([3, 4, 5])
    expect((await find('"sofa"')).ids).toEqual([2])
    expect(await where('sofa')).toEqual([1, 2])
  })

  it('scales the score by a boost', async () => {
    const rows = [{ body: 'newt', sales: 3 }, { body: 'newt' }, { body: 'newt', sales: 2 }]
    const { search } = await open(rows, { boost: 'sales' })
    const { hits } = await search.find({ criteria: { text: 'newt' } })
    expect(hits.map(({ row }) => row.id)).toEqual([1, 3, 2])
    expect(hits[0].score).toBeCloseTo(3 * hits[2].score)
  })

  it('finds similar rows by the words that tell most', async () => {
    const text =
      'Salamanders are amphibians. Most salamanders live near water, and these things happen.'
    const { qbe, find } = await open([
      { body: text },
      { body: 'Salamanders and other amphibians' },
      ...times(20 + others.length, { body: 'These things happen near water' }),
    ])
    expect((await find(qbe.example({ text }).text)).ids.slice(0, 2)).toEqual([1, 2])
  })

  it('says so when the text has no words', async () => {
    const { find } = await open([{ body: 'newt' }])
    expect(await find('?!')).toMatchObject({ ids: [], codes: ['stop_words'] })
  })
})
