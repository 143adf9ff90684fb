import { openDatabase } from '@qbe-kit/dev/testing'
import { expect, it } from 'vitest'
import { openProject } from './testing/project.ts'

const { url, run, documents } = await openDatabase()
const { qbe, write, writeRegistry, folder } = openProject(url)
await documents('books', [{ title: 'newt', year: 1990 }])
const year = `year: scalar('year', { type: 'int' })`
const kindsOf = ({ statements }) => [...new Set(statements.map(({ kind }) => kind))]

async function script(helpers, ...flags) {
  writeRegistry('books.ts', 'books', helpers)
  const [text, json] = await Promise.all(
    [[], ['--json']].map((more) => qbe(['sql', 'books.ts', ...flags, ...more])),
  )
  expect(text.stderr).toBe('')
  return { text: text.stdout, ...JSON.parse(json.stdout) }
}

it('prints only what is lacking and what may be dropped, against scripts and a database alike', async () => {
  const first = await script(`${year}, text: core.textSearch('title', 'english', { stored: true })`)
  write('1.sql', first.text)
  await run(first.statements.map(({ sql }) => sql))

  const helpers = `${year}, text: core.textSearch('title', 'english', { stored: 'table' })`
  const second = await script(helpers, '--since', folder)
  expect(kindsOf(second)).toEqual(['words'])
  expect(second.drops).toEqual([
    expect.stringContaining('DROP INDEX'),
    expect.stringContaining('DROP COLUMN'),
  ])
  expect(second.text).toContain('\n-- DROP INDEX CONCURRENTLY')
  expect(await script(helpers, '--diff')).toEqual(second)

  write('2.sql', second.text)
  await run(second.statements.map(({ sql }) => sql))
  expect((await qbe(['apply', 'books.ts', '--jobs', '2'])).stdout).toContain('Filling the words')
  write('10.sql', second.drops.join(';\n'))
  await run(second.drops)
  for (const flags of [['--diff'], ['--since', folder]]) {
    expect((await script(helpers, ...flags)).text).toBe('-- Nothing is needed.\n')
    expect((await script(year, ...flags)).drops).toEqual([expect.stringContaining('_data')])
  }

  writeRegistry('books.ts', 'books', `title: scalar('title')`)
  expect((await qbe(['apply', 'books.ts', '--prune'])).stdout).toMatch(
    /Dropping index qbe_books_year[^]*Dropping the words/,
  )
}, 120_000)
