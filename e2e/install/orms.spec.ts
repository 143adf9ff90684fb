import { expect, test } from '@playwright/test'
import { createTestDatabase, startPostgres } from '@qbe-kit/dev'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import pg from 'pg'
import { examplesIn } from '../../contract/examples.ts'
import { run } from '../support/processes.ts'

const LIBRARIES = [
  ...['drizzle-orm@0.45', 'drizzle-kit@0.31', 'prisma@6.19', '@prisma/client@6.19'],
  ...['@prisma/adapter-pg@6.19', 'dotenv', 'pg', '@trpc/server', 'tsx', 'zod'],
]
// Prisma would otherwise try to download native engines that it does not use here.
const OFFLINE = {
  CHECKPOINT_DISABLE: '1',
  PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  PRISMA_QUERY_ENGINE_LIBRARY: process.execPath,
}
const cwd = fs.mkdtempSync(join(tmpdir(), 'qbe-kit-orms-'))
let postgres

test.beforeAll(async () => {
  test.setTimeout(900_000)
  const tarballs = (await run('npm', ['run', '--silent', 'pack'])).trim().split('\n')
  const ours = tarballs.filter((file) => !file.includes('qbe-kit-react'))
  fs.writeFileSync(join(cwd, 'package.json'), '{ "type": "module" }')
  await run('npm', ['install', '--ignore-scripts', ...ours, ...LIBRARIES], { cwd })
  for (const { name, code } of examplesIn('docs/orms.md')) fs.writeFileSync(join(cwd, name), code)
  postgres = await startPostgres()
})
test.afterAll(async () => {
  await postgres?.stop()
  fs.rmSync(cwd, { recursive: true, force: true })
})

/** The app on an empty database. */
async function openApp() {
  fs.cpSync(new URL('orms', import.meta.url), cwd, { recursive: true })
  const { url } = await createTestDatabase(postgres.url)
  const settings = { DATABASE_URL: url, TZ: 'America/New_York', ...OFFLINE }
  const npx = (line, env) =>
    run('npx', ['--no', '--', ...line.split(' ')], { cwd, env: { ...settings, ...env } })
  async function query(text) {
    const client = new pg.Client(url)
    await client.connect()
    return client.query(text).finally(() => client.end())
  }
  /** With their identities, so that one that was dropped and made again shows. */
  async function objects() {
    const { rows } = await query(`
      SELECT relname, oid::int FROM pg_class WHERE relname ~ '^qbe_'
      UNION ALL
      SELECT attname, attnum FROM pg_attribute WHERE attrelid = '"Post"'::regclass AND attname ~ '^qbe_'
      ORDER BY 1`)
    return rows
  }
  async function expectSharing(orm) {
    const row = { id: 'a', channels: ['EMAIL'], createdAt: '2024-07-01T02:00:00.123Z' }
    expect(JSON.parse(await npx(`tsx share.ts ${orm}`))).toEqual({
      found: [row],
      read: [{ ...row, title: 'Red newt', body: null, views: null }],
    })
  }
  return { npx, query, objects, expectSharing }
}

const PLAIN = { SCHEMA: './schema.ts' }

test('drizzle-kit push keeps what apply made, given the recipe', async () => {
  const { npx, objects, expectSharing } = await openApp()
  await npx('drizzle-kit push', PLAIN)
  await npx('qbe apply registry.ts')
  await expectSharing('drizzle')
  const made = await objects()
  expect(made.length).toBeGreaterThan(5)
  expect(await npx('drizzle-kit push --force')).toContain('No changes detected')
  expect(await objects()).toEqual(made)
  await npx('drizzle-kit push --force', PLAIN)
  expect((await objects()).filter(({ relname }) => !relname.includes('_words_'))).toEqual([])
})

test('drizzle-kit push makes it all on an empty database', async () => {
  const { npx } = await openApp()
  await npx('qbe apply registry.ts --setup-only')
  await npx('drizzle-kit push')
  expect(await npx('qbe apply registry.ts')).not.toContain('Building')
})

test('drizzle-kit generate and migrate leave it alone', async () => {
  const { npx, query, objects } = await openApp()
  await npx('drizzle-kit generate', PLAIN)
  await npx('drizzle-kit migrate', PLAIN)
  await npx('qbe apply registry.ts')
  const made = await objects()
  const schema = fs.readFileSync(join(cwd, 'schema.ts'), 'utf8')
  fs.writeFileSync(join(cwd, 'next.ts'), schema.replace('body:', 'note: text(), body:'))
  await npx('drizzle-kit generate', { SCHEMA: './next.ts' })
  await npx('drizzle-kit migrate', PLAIN)
  await query('SELECT note FROM "Post"')
  expect(await objects()).toEqual(made)
})

const MAKERS = {
  apply: ({ npx }) => npx('qbe apply registry.ts'),
  "a migration's script": async ({ npx, query }) =>
    query(await npx('qbe sql registry.ts --no-concurrently')),
}

for (const [maker, make] of Object.entries(MAKERS)) {
  test(`Prisma keeps what ${maker} made, after a pull`, async () => {
    const app = await openApp()
    const { npx, objects, expectSharing } = app
    const push = 'prisma db push --skip-generate --accept-data-loss'
    await npx(push)
    await make(app)
    const made = await objects()
    await npx('prisma db pull')
    await npx(push)
    expect(await objects()).toEqual(made)
    await npx('prisma generate')
    await expectSharing('prisma')

    fs.cpSync(new URL('orms/schema.prisma', import.meta.url), join(cwd, 'schema.prisma'))
    await npx(push)
    expect((await objects()).length).toBeLessThan(made.length)
  })
}

test('drizzle-kit push and Prisma leave a table of words alone, and its triggers', async () => {
  for (const push of [
    'drizzle-kit push --force',
    'prisma db push --skip-generate --accept-data-loss',
  ]) {
    const { npx, query } = await openApp()
    const registry = fs.readFileSync(join(cwd, 'registry.ts'), 'utf8')
    fs.writeFileSync(join(cwd, 'words.ts'), registry.replace(/^ {4}(?!text:)\w+: .*\n/gm, ''))
    await npx(push, PLAIN)
    await npx('qbe apply words.ts')
    await npx(push, PLAIN)
    await query(`INSERT INTO "Post" (id, title, "createdAt") VALUES ('a', 'Red newt', now())`)
    expect(await npx('qbe apply words.ts')).toContain('Already up to date')
    expect(await npx('qbe doctor words.ts')).toContain('0 errors')
  }
})
