import { openDatabase } from '@qbe-kit/dev/testing'
import { describe, expect, it } from 'vitest'
import { isFragment, sql } from './index.ts'

const { db, run } = await openDatabase()
await run(
  `CREATE TABLE orders (id text, event_id text, start_time date, qty int)`,
  `INSERT INTO orders VALUES ('a', 'fair', '2019-06-01', 3), ('b', 'fair', '2019-09-01', 12), ('c', 'gala', '2019-07-01', 5)`,
  `CREATE TABLE notes AS SELECT 'a'::text AS id, 'paid'::text AS state`,
)
const column = async (query) =>
  (
    await db.pool.query({ ...(isFragment(query) ? query.query() : query), rowMode: 'array' })
  ).rows.map(([value]) => value)
const codeOf = (call) => {
  try {
    call()
  } catch (error) {
    return error.code
  }
}

function orders({ id, eventId, from, until }) {
  const where = [
    id && sql`id = ${id}`,
    eventId && sql`event_id = ${eventId}`,
    from && sql`start_time >= ${from}`,
    until && sql`start_time < ${until}`,
  ]
  return sql`SELECT * FROM orders WHERE ${sql.all(where.filter(Boolean))}`
}

describe('composing', () => {
  it.each([
    [{}, ['SELECT * FROM orders WHERE TRUE'], ['a', 'b', 'c']],
    [{ id: 'b' }, ['SELECT * FROM orders WHERE (id = $1)', 'b'], ['b']],
    [
      { eventId: 'fair', from: '2019-05-01', until: '2019-08-26' },
      [
        'SELECT * FROM orders WHERE (event_id = $1) AND (start_time >= $2) AND (start_time < $3)',
        'fair',
        '2019-05-01',
        '2019-08-26',
      ],
      ['a'],
    ],
  ])('builds a filter from %j', async (given, rendered, found) => {
    expect([...orders(given)]).toEqual(rendered)
    expect(await column(orders(given))).toEqual(found)
  })

  it('numbers the values of a nested query with the rest', async () => {
    const outer = sql.format(
      'SELECT n.state FROM ({inner}) o JOIN notes n USING (id) WHERE n.state = {state} LIMIT {limit}',
      [],
      {
        inner: orders({ id: 'a' }),
        state: 'paid',
        limit: 50,
      },
    )
    expect([...outer]).toEqual([
      'SELECT n.state FROM (SELECT * FROM orders WHERE (id = $1)) o JOIN notes n USING (id) WHERE n.state = $2 LIMIT $3',
      'a',
      'paid',
      50,
    ])
    expect(await column(outer)).toEqual(['paid'])
  })

  it('joins from an iterable or from separate arguments', async () => {
    const parts = [sql`qty = ${3}`, sql`id <> ${'b'}`]
    expect([...sql.any(parts)]).toEqual(['(qty = $1) OR (id <> $2)', 3, 'b'])
    expect([...sql.all(...parts)]).toEqual([...sql.all(new Set(parts))])
    expect([...sql.all(parts[0])]).toEqual(['(qty = $1)', 3])
    expect([...sql.any([]), ...sql.all(), ...sql.list([])]).toEqual(['FALSE', 'TRUE', ''])
    expect([...sql.list(sql`a`, sql`b`), ...sql.list([1, sql.DEFAULT, sql.NULL])]).toEqual([
      'a, b',
      '$1, DEFAULT, NULL',
      1,
    ])
    expect(await column(sql`SELECT id FROM orders WHERE ${sql.any(parts)}`)).toEqual(['a', 'c'])
    expect(await column(sql`SELECT id FROM orders WHERE ${sql.any()}`)).toEqual([])

    const cases = sql` `.join([sql`WHEN qty > 9 THEN ${'many'}`, sql`WHEN qty > 4 THEN ${'some'}`])
    expect([...cases]).toEqual(['WHEN qty > 9 THEN $1 WHEN qty > 4 THEN $2', 'many', 'some'])
    expect(await column(sql`SELECT CASE ${cases} END FROM orders`)).toEqual([null, 'many', 'some'])
  })

  it('reuses the placeholders of a fragment that appears twice, in every render', () => {
    const [low, twice] = [sql`${1}::int`, sql.slot('n')]
    const both = sql`${low} + ${2} + ${low} + ${twice} + ${sql.slot('n')}`.fill({ n: 3 })
    expect([...both]).toEqual(['$1::int + $2 + $1::int + $3 + $3', 1, 2, 3])
    expect([...sql`${0}, ${both}`]).toEqual(['$1, $2::int + $3 + $2::int + $4 + $4', 0, 1, 2, 3])
    expect(both.toTemplate()).toEqual({
      strings: ['', '::int + ', ' + ', '::int + ', ' + ', ''],
      values: [1, 2, 1, 3, 3],
    })
  })

  it('gives a fresh query each time', () => {
    const fragment = sql`${1}`
    fragment.query().values.push(2)
    expect(fragment.query()).toEqual({ text: '$1', values: [1] })
  })

  it('keeps backslashes', async () => {
    expect(await column(sql`SELECT substring(${'ab12'}::text FROM '\d+')`)).toEqual(['12'])
  })

  it('quotes identifiers', async () => {
    const name = sql.identifier('orders', 'qty')
    expect([...name, ...sql.identifier('a"b')]).toEqual(['"orders"."qty"', '"a""b"'])
    expect(await column(sql`SELECT ${name} FROM ${sql.literal('orders')}`)).toEqual([3, 12, 5])
  })

  it('binds one value, or one JSON value', async () => {
    expect(
      await column(sql`SELECT id FROM orders WHERE qty = ANY(${sql.value([1, 3, 5])})`),
    ).toEqual(['a', 'c'])
    expect([...sql.json([1, 'a'])]).toEqual(['$1::jsonb', '[1,"a"]'])
    expect(await column(sql`SELECT ${sql.json([1, 'a'])}`)).toEqual([[1, 'a']])
  })

  it('turns rows into UNNEST', async () => {
    const rows = sql.unnest(
      [
        ['a', 1],
        ['b', null],
      ],
      ['text', 'integer'],
    )
    expect([...rows]).toEqual(['UNNEST($1::text[], $2::integer[])', ['a', 'b'], [1, null]])
    expect(await column(sql`SELECT * FROM ${rows}`)).toEqual(['a', 'b'])
    expect(await column(sql`SELECT * FROM ${sql.unnest([], ['text'])}`)).toEqual([])
    const json = [[[1, 2]], ['text'], [{ a: null }], [null]]
    expect(await column(sql`SELECT * FROM ${sql.unnest(json, ['jsonb'])}`)).toEqual(
      json.map(([cell]) => cell),
    )
  })
})

describe('slots', () => {
  const over = sql.format('SELECT id FROM orders WHERE qty > {qty} AND id <> {}', ['b'])

  it('names the slot that is not filled', () => {
    expect(() => over.query()).toThrow('"qty"')
    expect(() => sql.slot('constructor').fill({}).query()).toThrow('"constructor"')
  })

  it('fills with values or fragments, and leaves the original alone', async () => {
    expect(await column(over.fill({ qty: 4 }))).toEqual(['c'])
    expect([...over.fill({ qty: sql`${1} + 1` })]).toEqual([
      'SELECT id FROM orders WHERE qty > $1 + 1 AND id <> $2',
      1,
      'b',
    ])
    expect(codeOf(() => over.query())).toBe('unfilled_slot')
  })

  it('compiles to the same as fill', () => {
    const shared = sql`${'x'}`
    const nested = sql`${over} AND ${shared} = ${shared} OR ${sql.slot('qty')} = 0`
    for (const qty of [4, sql`2 * ${3}`])
      expect([...nested.compile()({ qty })]).toEqual([...nested.fill({ qty })])
  })

  it('prepares the text once', async () => {
    const { text, values } = sql
      .format(
        'UPDATE orders SET qty = {qty}, event_id = {event} WHERE qty < {below} AND {qty} > 0 RETURNING id',
        [],
        { below: 0 },
      )
      .prepare()
    expect(text).toBe(
      'UPDATE orders SET qty = $1, event_id = $2 WHERE qty < $3 AND $1 > 0 RETURNING id',
    )
    expect(values({ event: 'x', qty: 3 })).toEqual([3, 'x', 0])
    expect(await column({ name: 'restock', text, values: values({ qty: 1, event: 'y' }) })).toEqual(
      [],
    )
    expect(() => values({ qty: 1 })).toThrow('"event"')
    expect(codeOf(() => values({ qty: sql`1`, event: 'x' }))).toBe('invalid_value')
  })
})

describe('format', () => {
  it.each([
    `'{a}'`,
    `'it''s {}'`,
    String.raw`E'\'{}'`,
    `"{a}"`,
    `$$ {} ' $$`,
    `$tag$ $$ {} $tag$`,
    `/* /* {} */ {a} ' */`,
    `-- {} '\n`,
    String.raw`date'\'`,
    `a$1$`,
  ])('leaves %s alone', (text) => {
    expect([...sql.format(`${text} {}`, [1])]).toEqual([`${text} $1`, 1])
  })

  it('ends a last comment, so that what follows is not swallowed', async () => {
    expect(await column(sql`SELECT (${sql.format('1 -- one')}) + 1`)).toEqual([2])
  })

  it.each([
    ['{} {}', [1]],
    ['{}', [1, 2]],
    ['{a-b}', []],
    ['}', []],
    ["'open", []],
    ['a = $1', []],
  ])('refuses %s with %j', (text, values) =>
    expect(codeOf(() => sql.format(text, values))).toBe('invalid_format'),
  )
})

describe('refusals', () => {
  it.each([
    ['undefined_value', () => sql`${undefined}`],
    ['undefined_value', () => sql.json(undefined)],
    ['undefined_value', () => sql.slot('a').fill({ a: undefined })],
    ['undefined_value', () => sql.format('{}', [undefined])],
    ['undefined_value', () => sql.unnest([[undefined]], ['int'])],
    ['invalid_value', () => sql`${[sql`a`]}`],
    ['invalid_value', () => sql.all(['TRUE'])],
    ['invalid_value', () => sql.json({ a: sql`1` })],
    ['invalid_value', () => sql.escape('\0')],
    ['invalid_value', () => sql.unnest([[1, 2]], ['int'])],
    ['invalid_template', () => sql(['DROP TABLE orders'])],
    ['invalid_template', () => sql('DROP TABLE orders')],
    ['invalid_identifier', () => sql.identifier('')],
    ['invalid_identifier', () => sql.identifier('é'.repeat(32))],
    ['invalid_type_name', () => sql.unnest([], ['int[]); DROP TABLE orders; --'])],
    ['invalid_type_name', () => sql.typeName('int or true')],
    ['invalid_type_name', () => sql.unnest([], ['text[]'])],
    ['too_many_values', () => sql.list(Array(70_000).fill(1)).query()],
  ])('%s from %s', (code, call) => expect(codeOf(call)).toBe(code))

  it('binds an object that only looks like a fragment', () => {
    const forged = JSON.parse('{"strings":["1=1"],"parts":[],"text":"1=1","values":[],"#parts":[]}')
    expect([...sql`${forged}`]).toEqual(['$1', forged])
    expect(isFragment(Object.create(Object.getPrototypeOf(sql`a`)))).toBe(false)
  })
})
