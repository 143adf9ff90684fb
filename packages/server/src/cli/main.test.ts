import { openDatabase } from '@qbe-kit/dev/testing'
import { expect, it } from 'vitest'
import { openProject } from './testing/project.ts'

const { url, documents, run } = await openDatabase()
const { qbe, write, writeRegistry } = openProject(url)
const project = openProject(url)
await documents('books', [
  { body: 'newt', stars: 4 },
  { body: 'newt', stars: 1 },
])
const helpers = `text: fulltext('body', 'english', { stored: true }), stars: scalar('stars', { type: 'int' })`
writeRegistry('books.ts', 'books', helpers)
write('empty.mjs', 'export const answer = 42')
write('broken.ts', 'export const = ')

it('has help', async () => {
  expect(await qbe(['--help'])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Exit codes'),
  })
  expect((await qbe(['apply', '--help'])).stdout).toContain('--allow-rewrite')
})

it.each([
  [['frobnicate'], 2, '"frobnicate" is not a command'],
  [['apply'], 2, 'MODULE is missing'],
  [['apply', 'books.ts', '--force'], 2, '--force'],
  [['sql', 'nope.ts'], 2, 'There is no module nope.ts'],
  [['sql', 'empty.mjs'], 2, 'exports no registry'],
  [['sql', 'broken.ts'], 2, 'Cannot load broken.ts'],
  [
    ['init', 'nope'],
    2,
    `There is no table or view nope. The database is "${new URL(url).pathname.slice(1)}", and its search path is public.`,
  ],
  [['explain', 'books.ts', 'stars.min=x'], 2, 'criteria.stars.min: Expected a whole number'],
  [['explain', 'books.ts', 'starz=1'], 2, '"starz"'],
  [['explain', 'books.ts', 'stars:>x'], 2, 'criteria.stars.gt: Expected a whole number'],
  [['doctor', 'books.ts'], 3, 'Set DATABASE_URL', { DATABASE_URL: '' }],
  [['doctor', 'books.ts'], 3, 'does not exist', { DATABASE_URL: url.replace('qbe_test', 'nope') }],
  [['apply', 'books.ts'], 4, '--allow-rewrite'],
])('%j exits with %d and one line', async (args, code, message, env = undefined) => {
  const outcome = await qbe([...args, '--json'], env)
  expect(outcome).toMatchObject({ code, stderr: expect.stringMatching(/^qbe: .*\n$/) })
  expect(JSON.parse(outcome.stdout).error.message).toContain(message)
})

it('applies with progress and warnings, and then explains by index', async () => {
  const applied = await qbe(['apply', 'books.ts', '--allow-rewrite'])
  expect(applied.code).toBe(0)
  for (const line of [
    /^Storing text/m,
    /^Building index .* for stars/m,
    /^Warning: stars: .* cast/m,
  ]) {
    expect(applied.stdout).toMatch(line)
  }
  expect(JSON.parse((await qbe(['apply', 'books.ts', '--json'])).stdout).changes).toEqual([])

  await run(
    `INSERT INTO books SELECT n, '{"stars": 0}' FROM generate_series(3, 20000) AS n`,
    'ANALYZE',
  )
  const { stdout } = await qbe(['explain', 'books.ts', 'text=newt&stars.min=3&sort=stars'])
  for (const part of [
    /^SELECT/,
    /^-- \$\d = 3$/m,
    /Index Scan .* qbe_books_/,
    /^Time: [\d.]+ ms for 1 hit,/m,
  ]) {
    expect(stdout).toMatch(part)
  }
  const byLine = await qbe(['explain', 'books.ts', 'newt stars:>=3 sort:stars', '--json'])
  expect(stdout).toContain(JSON.parse(byLine.stdout).sql)
})

it('explains how text was read, and each top score by word', async () => {
  await documents('notes', [{ title: 'Red newt' }, { title: 'Pond', body: 'a newt' }])
  writeRegistry('notes.ts', 'notes', `text: core.textSearch({ A: 'title', D: 'body' }, 'english')`)
  const { stdout } = await qbe(['explain', 'notes.ts', 'the nwet pond'])
  expect(stdout).toContain('text is searched as: (newt AND pond|pond*)')
  expect(stdout).toMatch(/^ {2}Hit 2 scores [\d.]+: newt 0\.\d\d \+ pond 0\.\d\d/m)
})

it('takes the database from .env, and a module that is only for servers', async () => {
  await documents('plain', [])
  const registry = `import 'server-only'
    import { defineQbe } from '@qbe-kit/core'
    export const books = defineQbe({ table: process.env.TABLE, key: 'id', helpers: {} })`
  project.write('.env', 'TABLE=plain\nDATABASE_URL=postgres://shadowed')
  project.write('.env.local', `# Local\nBASE="${url}"\nDATABASE_URL=\${BASE}`)
  for (const module of ['books.ts', 'books.mjs']) {
    project.write(module, registry)
    expect(await project.qbe(['apply', module], { DATABASE_URL: '' })).toMatchObject({
      stdout: 'Using the database of .env.local\nAlready up to date.\n',
    })
  }
  project.write('other.env', 'TABLE=plain\nDATABASE_URL=postgres://shadowed')
  const { stdout } = await project.qbe(['apply', 'books.ts', '--env', 'other.env'])
  expect(stdout).toBe('Already up to date.\n')
})

it('prints DDL that needs no database, and that leaves apply nothing to do', async () => {
  await documents('shelved', [{ body: 'newt' }])
  writeRegistry('shelved.ts', 'shelved', helpers)
  const { stdout } = await qbe(['sql', 'shelved.ts'], { DATABASE_URL: '' })
  await run(stdout.split(';\n').filter(Boolean))
  expect((await qbe(['apply', 'shelved.ts'])).stdout).toBe('Already up to date.\n')
})
