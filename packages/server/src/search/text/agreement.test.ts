import { collect, fuzz, openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createSearch } from '../../index.ts'
import { generateRows, matches, typed, VOCABULARY, wordScores } from './testing/plain-search.ts'
import { openSearch } from './testing/searches.ts'

const database = await openDatabase()
const rows = generateRows(150, VOCABULARY)
const plain = { prefix: false, fuzzy: false, relax: false }
const word = fc.constantFrom(...VOCABULARY.slice(0, 60))

const { query } = fc.letrec((tie) => ({
  query: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(fc.constant('word'), word),
    fc.tuple(
      fc.constant('start'),
      word.map((whole) => whole.slice(0, 4)),
    ),
    fc.tuple(
      fc.constant('phrase'),
      fc.array(fc.constantFrom(...VOCABULARY.slice(0, 4)), { minLength: 1, maxLength: 3 }),
    ),
    fc.tuple(fc.constant('not'), tie('query')),
    fc.tuple(fc.constantFrom('all', 'any'), fc.array(tie('query'), { minLength: 2, maxLength: 3 })),
  ),
}))

const PIECES = [
  ...'"()-–*:!&|<>\\\'’.+#_%,/ 1е',
  ' OR ',
  ' or ',
  ' AND ',
  ' NOT ',
  'the',
  'bababa',
  'PondLogger',
  '1e5',
  'ǂ',
  '科',
  'ก้',
  'İ',
  'ß',
  '́',
  '´',
  '𐐀',
  '😀',
  '²',
  'ﷺ',
  'ｶﾞ',
  'कि',
  '\u0001',
  '\u200d',
  '\n',
]
const anyText = fc.oneof(
  fc.array(fc.constantFrom(...PIECES), { maxLength: 14 }).map((pieces) => pieces.join('')),
  // Letters of newer scripts are left out: Node and PostgreSQL may know different versions of Unicode.
  fc.string({
    unit: fc.integer({ min: 1, max: 0x52f }).map((code) => String.fromCodePoint(code)),
    maxLength: 12,
  }),
)

describe.each([
  ['on an untouched table', {}],
  ['in a column', { stored: true }],
  ['in a table', { stored: 'table' }],
])('%s', async (_, options) => {
  const { search, where } = await openSearch(database, rows, 'simple', { ...options, ...plain })

  it('finds the rows that a plain evaluator finds', async () => {
    let found = 0
    await fc.assert(
      fc.asyncProperty(query, async (wanted) => {
        const expected = rows.flatMap((row, at) => (matches(wanted, row) ? at + 1 : []))
        expect(await where(typed(wanted))).toEqual(expected)
        expect((await search.count({ criteria: { text: typed(wanted) } })).count).toBe(
          expected.length,
        )
        found += Math.sign(expected.length)
      }),
      fuzz(options.stored ? 60 : 20),
    )
    expect(found).toBeGreaterThan(10)
  })

  it('scores as plain BM25 does, and adds at most a little for near words', async () => {
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(word, { minLength: 1, maxLength: 4 }), async (words) => {
        const { hits } = await search.find({ criteria: { text: words.join(' OR ') }, limit: 200 })
        expect(hits).toHaveLength(
          rows.filter((row) => words.some((one) => matches(['word', one], row))).length,
        )
        for (const { row, score } of hits.filter((hit) => hit.score < 4)) {
          const parts = wordScores(words, rows[row.id - 1], rows)
          const extra = score - parts.reduce((sum, part) => sum + part)
          expect(extra).toBeGreaterThan(-0.01)
          expect(extra).toBeLessThan(parts.filter(Boolean).length > 1 ? 0.3 : 0.01)
        }
        expect(hits.map((hit) => hit.score)).toEqual(
          hits.map((hit) => hit.score).sort((a, b) => b - a),
        )
      }),
      fuzz(options.stored ? 30 : 6),
    )
  })
})

describe('any text', async () => {
  const texts = fc.sample(anyText, fuzz(300)).map((text) => text.replace(/[\0\p{Surrogate}]/gu, ''))
  const documents = texts.map((text) => ({ title: text, body: `x ${text}` }))
  const { qbe, table, search, where } = await openSearch(database, documents, 'english', {
    stored: true,
  })

  it('can be typed, and hits, count and export agree on it', async () => {
    await fc.assert(
      fc.asyncProperty(fc.oneof(anyText, fc.string({ unit: 'binary' })), async (text) => {
        const input = { criteria: { text } }
        const { hits } = await search.find(input)
        const exported = await collect(search.stream(input))
        expect((await search.count(input)).count).toBe(exported.length)
        expect(hits).toHaveLength(Math.min(exported.length, 20))
      }),
      fuzz(60),
    )
  })

  it('is split alike in a row and in a query', async () => {
    const { splitWords, normalized } = qbe.fields.get('text').definition.text.analysis
    let tried = 0
    for (const [at, text] of texts.entries()) {
      if (splitWords(normalized(text)).length === 0 || /["«»“”„‟＂ǂ]/.test(text)) continue
      expect(await where(`"${text}"`), JSON.stringify(text)).toContain(at + 1)
      tried++
    }
    expect(tried).toBeGreaterThan(100)
  })

  it('has the same lexemes stored as on an untouched table', async () => {
    const untouched = await openSearch(database, [], 'english')
    const [stored, inline] = [qbe, untouched.qbe].map(
      ({ fields }) => fields.get('text').context.expression,
    )
    const differing = await database.db.query(sql`
      SELECT id FROM ${sql.identifier(table)}
      WHERE ${inline} <> ts_delete(${stored}, ARRAY(SELECT lexeme FROM unnest(${stored}) WHERE lexeme ~ '^[#^]'))`)
    expect(differing).toEqual([])
  })

  it('can be as long as is allowed', async () => {
    const roomy = createSearch(qbe, {
      db: database.db,
      select: sql`id`,
      limits: { timeout: 50_000 },
    })
    for (const piece of ['(', '-(', 'NOT ', 'a ', '"a" ', 'aB ', 'x', '科', '𐐀', 'a or ', '1.']) {
      const text = piece.repeat(Math.floor(990 / piece.length)) + 'newt'
      expect((await roomy.find({ criteria: { text } })).hits, piece).toBeInstanceOf(Array)
    }
  })
})
