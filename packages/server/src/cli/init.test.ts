import { openDatabase } from '@qbe-kit/dev/testing'
import { sql } from '@qbe-kit/sql'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { renderToStaticMarkup } from 'react-dom/server'
import { expect, it, vi } from 'vitest'
import { applyRegistry, createSearch } from '../index.ts'
import { withConnection } from '../schema/connection.ts'
import { examine } from '../schema/doctor/examine.ts'
import { idsOf } from '../testing/pages.ts'
import { dispatch } from './dispatch.ts'
import { undeclaredPackages } from './project.ts'
import { openProject } from './testing/project.ts'

const { db, url, run } = await openDatabase()
const { folder, write, typeCheck } = openProject(url)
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
  `CREATE TYPE mood AS ENUM ('AT_EASE', 'ON_EDGE')`,
  `CREATE TABLE summary AS SELECT 1 AS id, 'Monday' AS title, 'ON_EDGE'::mood, '{AT_EASE,ON_EDGE}'::mood[] AS moods`,
  `CREATE TABLE bare (id int, at int, note text, PRIMARY KEY (id, at))`,
)

await db.pool.query(readFileSync(new URL('testing/tracker.sql', import.meta.url), 'utf8'))

/** With the lines that are commented out switched on, and their helpers imported. */
const withSpares = (source) =>
  source
    .replace(
      /{.*}(?= from)/,
      '{ contains, defineQbe, fulltext, reference, scalar, textArray, textSearch }',
    )
    .replace(/(?<=^ {4})\/\/ (?!More|Left out|Stored)/gm, '')

vi.stubEnv('DATABASE_URL', url)
const terminal = { say() {}, signal: new AbortController().signal }
const runInit = async (...args) => (await dispatch(['init', ...args], terminal)).json

async function init(table, file, edit = (source) => source) {
  const { module: source } = await runInit(table)
  const [registry] = Object.values(await import(write(file, edit(source))))
  return { source, registry, search: createSearch(registry, { db, select: sql`id::int` }) }
}

it('writes a tidy module that searches as it is', async () => {
  const { source, registry, search } = await init('books', 'books.ts')
  expect(source).toMatchSnapshot()
  for (const [criteria, ids] of [
    [{ title: 'volume 2' }, [2]],
    [{ binding: 'soft', price: { min: 2 } }, [3, 5]],
    [{ added: '2024-01-03' }, [2]],
    [{ labels: 'l3', tags: 't3' }, [3]],
    [{ pages: { missing: true } }, [1]],
    [{ printed: { min: '2020-01-06' }, sizeKg: { lt: 3 } }, [5]],
    [{ shop: 1 }, [2, 4, 6]],
    [{ text: 'lima volume 3' }, [3]],
  ]) {
    expect(idsOf(await search.find({ criteria })).sort()).toEqual(ids)
  }
  await applyRegistry(db, registry)
  const [{ findings }] = await withConnection(db, undefined, (on) =>
    examine(on, [{ qbe: registry }]),
  )
  expect(findings.filter(({ level }) => level !== 'note')).toEqual([])
})

it('copes with a view, odd names and an empty table, in modules that compile', async () => {
  const { registry, search } = await init('"Odd one".class', 'view.ts', withSpares)
  expect(registry.fields.size).toBe(8)
  for (const name of registry.fields.keys()) {
    const { hits } = await search.find({
      criteria: { [name]: { missing: false } },
      orderBy: name === 'text' ? [] : [name],
    })
    expect(hits).toHaveLength(6)
  }
  expect((await init('bare', 'bare.ts')).registry.key).toEqual(['id', 'at'])
})

it('ranks the controls of a Prisma schema, with references for its keys and links', async () => {
  const { source, registry } = await init('Issue', 'issue.ts')
  expect(source).toMatchSnapshot()
  expect(registry.fields.size).toBe(12)
  const { search } = await init('Issue', 'all-issue.ts', withSpares)
  expect(search.qbe.fields.size).toBeGreaterThan(18)
  const criteria = { text: 'pond logger hardware', status: 'OPEN' }
  expect((await search.count({ criteria })).count).toBe(4)
})

it('writes an app that runs, and overwrites nothing', async () => {
  const app = join(folder, 'app')
  const rows = []
  for (const table of ['Issue', 'books', '"Odd one".class', 'shops', 'summary']) {
    const { files } = await runInit(table, '--app', app)
    // So that the app's pool keeps no connection.
    const router = readFileSync(files[1], 'utf8').replace('_URL }', '_URL, maxUses: 1 }')
    writeFileSync(files[1], router)
    const { search } = await import(files[1])
    rows.push((await search.find({ limit: 1 })).hits[0].row)
  }
  expect(rows[0]).toMatchObject({
    title: 'Logger 120 leaks',
    project: 'Pond survey',
    assignee: 'user0@example.org',
    createdAt: '2024-12-26T02:00:00Z',
  })
  await expect(runInit('books', '--app', app)).rejects.toThrow('books.ts exists')
})

it("shows an enum's values in a hit as its control does", async () => {
  const [{ Page }, { search }] = await Promise.all(
    ['page.tsx', 'router.ts'].map((file) => import(join(folder, `app/summary-${file}`))),
  )
  const [hit] = (await search.find({})).hits
  const html = renderToStaticMarkup(Page().props.renderHit(hit))
  expect(html).toContain('Mood: On edge')
  expect(html).toContain('Moods: At ease, On edge')
})

it('writes modules that compile', async () => {
  write('styles.d.ts', `declare module '*.css'`)
  expect(readdirSync(join(folder, 'app'))).toHaveLength(15)
  expect(await typeCheck(['*.ts', 'app/*'])).toMatchObject({ code: 0, stdout: '' })
})

it('says what is left to do, and which packages the project lacks', async () => {
  const { text } = await dispatch(['init', 'shops', '--app', join(folder, 'steps')], terminal)
  expect(text).toMatch(/1\. Install .*@trpc\/client.*\n {2}2\. Run `npx qbe apply \S+shops\.ts`/)

  const project = join(folder, 'steps')
  expect(undeclaredPackages(['pg'], project)).toEqual(['pg'])
  const manifest = { dependencies: { pg: '8' }, devDependencies: { zod: '4' } }
  writeFileSync(join(project, 'package.json'), JSON.stringify(manifest))
  expect(undeclaredPackages(['pg', 'react', 'zod'], project)).toEqual(['react'])
})
