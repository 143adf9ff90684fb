import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { expect, it } from 'vitest'
import { createSearch } from '../index.ts'
import { idsOf } from '../testing/pages.ts'
import { openProject } from './testing/project.ts'

const { db, url, run } = await openDatabase()
const { qbe, write, typeCheck } = openProject(url)
await run(
  `CREATE TYPE binding AS ENUM ('hard', 'soft')`,
  `CREATE TABLE shops (id int PRIMARY KEY, city text)`,
  `CREATE TABLE books (id bigint PRIMARY KEY, shop_id int REFERENCES shops, title text, binding binding,
    price numeric(6, 2), added timestamptz, labels text[], words tsvector, cover bytea, api_token text, extra jsonb)`,
  `INSERT INTO shops VALUES (1, 'Oslo'), (2, 'Lima')`,
  `INSERT INTO books SELECT n, n % 2 + 1, 'Newts volume ' || n, (ARRAY['hard', 'soft'])[n % 2 + 1]::binding, n,
      timestamptz '2024-01-01 12:00Z' + n * interval '1 day', ARRAY['l' || n], to_tsvector('w' || n), NULL, NULL,
      jsonb_build_object('pages', CASE n WHEN 1 THEN '"many"' ELSE to_jsonb(n) END, 'printed', date '2020-01-01' + n,
        'size', jsonb_build_object('kg', n / 2.0), 'tags', ARRAY['t' || n])
    FROM generate_series(1, 6) AS n`,
  `CREATE SCHEMA "Odd one"`,
  `CREATE VIEW "Odd one"."class" AS SELECT id, title AS "it's \`a\` $""{title}", price::real AS sort,
    binding AS "2nd", id::int AS constructor, jsonb_build_object('a''b', id, 'é', true) AS "where" FROM books`,
  `CREATE TABLE bare (id int, at int, note text, PRIMARY KEY (id, at))`,
)

async function init(table, file) {
  const { code, stdout } = await qbe(['init', table])
  expect(code).toBe(0)
  const [registry] = Object.values(await import(write(file, stdout)))
  return { source: stdout, registry, search: createSearch(registry, { db, select: sql`id::int` }) }
}

it('writes a tidy module that searches as it is', async () => {
  const { source, search } = await init('books', 'books.ts')
  expect(source).toMatchSnapshot()
  for (const [criteria, ids] of [
    [{ title: 'volume 2' }, [2]],
    [{ binding: 'soft', price: { min: 2 } }, [3, 5]],
    [{ added: '2024-01-03' }, [2]],
    [{ labels: 'l3', words: 'w3', tags: 't3' }, [3]],
    [{ pages: { missing: true } }, [1]],
    [{ printed: { min: '2020-01-06' }, sizeKg: { lt: 3 } }, [5]],
    [{ shop: { city: 'Oslo' } }, [2, 4, 6]],
  ]) {
    expect(idsOf(await search.find({ criteria }))).toEqual(ids)
  }
  expect((await qbe(['apply', 'books.ts'])).code).toBe(0)
  expect((await qbe(['doctor', 'books.ts', '--strict'])).code).toBe(0)
})

it('copes with a view, odd names and an empty table, in modules that compile', async () => {
  const { registry, search } = await init('"Odd one".class', 'view.ts')
  expect(registry.fields.size).toBe(7)
  for (const name of registry.fields.keys()) {
    const { hits } = await search.find({
      criteria: { [name]: { missing: false } },
      orderBy: [name],
    })
    expect(hits).toHaveLength(6)
  }
  expect((await init('bare', 'bare.ts')).registry.key).toEqual(['id', 'at'])
  expect(await typeCheck(['*.ts'])).toMatchObject({ code: 0, stdout: '' })
})
