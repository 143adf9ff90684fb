import { defineQbe, match, scalar } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { beforeEach, expect, test } from 'vitest'
import { applyRegistry } from '../../index.ts'
import { catalogOf } from '../testing/catalog.ts'

const { db, run, documents, ids } = await openDatabase()
const { indexes, columns } = catalogOf(db, 'docs')
const docs = (helpers) => defineQbe({ table: 'docs', key: 'id', document: 'state', helpers })
const number = (type, more) => docs({ n: scalar('n', { type, ...more }) })
const apply = (registry, options) => applyRegistry(db, registry, { allowRewrite: true, ...options })
const namesIn = (registry, kind = 'index') =>
  registry.ddl().flatMap((step) => (step.kind === kind ? step.name : []))
const names = async () => (await indexes()).map(({ name }) => name)

beforeEach(() => documents('docs', [{ n: 1 }, { n: 2 }]))

test('a changed definition is built before the old one is dropped', async () => {
  await apply(number('int', { stored: true }))
  const changed = number('bigint', { stored: true })
  const { changes } = await apply(changed)
  expect(changes.map((text) => /(ADD|DROP) COLUMN|(CREATE|DROP) INDEX/.exec(text)[0])).toEqual([
    'ADD COLUMN',
    'CREATE INDEX',
    'DROP INDEX',
    'DROP COLUMN',
  ])
  expect(await names()).toEqual(namesIn(changed))
  expect(await columns()).toEqual([{ name: namesIn(changed, 'column')[0] }])
})

test('the old index stays when the new one cannot be built', async () => {
  await apply(number('int'))
  await expect(apply(number('uuid'))).rejects.toThrow('failed')
  expect(await names()).toEqual(namesIn(number('int')))
})

test('a helper that gives up its index loses it', async () => {
  await apply(number('int'))
  await apply(number('int', { index: false }))
  expect(await names()).toEqual([])
})

test('registries on one table keep what each needs, under the same helper name too', async () => {
  const first = docs({ n: scalar('n', { type: 'int', stored: true }), a: match('a') })
  const second = docs({ n: scalar('n', { type: 'float', stored: true }), b: match('b') })
  for (const registry of [first, second]) await apply(registry)
  for (const registry of [first, second]) {
    expect((await apply(registry)).changes).toEqual([])
    expect(await ids(registry, { n: 2 })).toEqual([2])
  }
})

test('a shared index goes when the last registry lets go of it', async () => {
  const [shared] = namesIn(number('int'))
  for (const name of ['public', 'admin']) await apply(number('int'), { name })
  await apply(number('bigint'), { name: 'public' })
  expect(await names()).toContain(shared)
  await apply(number('bigint'), { name: 'admin' })
  expect(await names()).toEqual(namesIn(number('bigint')))
})

test("a removed helper's index stays until it is pruned", async () => {
  await run('CREATE INDEX mine ON docs (state)')
  await apply(number('int'), { name: 'docs' })
  const { warnings } = await apply(docs({}), { name: 'docs' })
  expect(warnings).toEqual([
    expect.stringContaining('a removed helper or another registry (docs:n)'),
  ])
  await apply(docs({}), { name: 'docs', prune: true })
  expect(await names()).toEqual(['mine'])
})

test('what a migration made is used, and never dropped', async () => {
  const first = number('int', { stored: true })
  await run(first.setupSql(), first.indexSql())
  expect((await apply(first)).changes).toEqual([])
  const { warnings } = await apply(number('bigint', { lenient: true }), { prune: true })
  expect(warnings).toEqual(Array(2).fill(expect.stringContaining('apply did not make it')))
  expect(await ids(first, { n: 1 })).toEqual([1])
  expect(await names()).toContain(namesIn(first)[0])
})

test('an equal index under another name is not built twice', async () => {
  await run(`CREATE INDEX mine ON docs (((state->>'n')::integer), id)`)
  await apply(number('int'))
  expect(await names()).toEqual(['mine'])
})

test('an index that the user renamed is theirs', async () => {
  await apply(number('int'))
  await run(`ALTER INDEX ${namesIn(number('int'))[0]} RENAME TO mine`)
  await apply(number('bigint'), { prune: true })
  expect(await names()).toContain('mine')
})

test.each(['(id)', `(((state->>'n')::int) DESC, id)`, `(((state->>'n')::int), id) WHERE id > 1`])(
  'another index under the needed name is moved aside: %s',
  async (definition) => {
    const [name] = namesIn(number('int'))
    await run(`CREATE INDEX ${name} ON docs ${definition}`)
    const [{ oid }] = await indexes()
    await apply(number('int'))
    expect(await indexes()).toMatchObject([
      { oid, name: expect.stringContaining('_kept_') },
      { name, definition: expect.stringMatching(/integer\), id\)$/) },
    ])
  },
)

test('another column under the needed name is refused', async () => {
  const registry = number('int', { stored: true })
  await run(`ALTER TABLE docs ADD ${namesIn(registry, 'column')[0]} int`)
  await expect(apply(registry)).rejects.toThrow('is not what n needs')
})

test("a stale column stays while the user's index is on it", async () => {
  const first = number('int', { stored: true })
  await apply(first)
  await run(`CREATE INDEX mine ON docs (${namesIn(first, 'column')[0]})`)
  const { warnings } = await apply(number('int', { lenient: true }))
  expect(warnings).toEqual([expect.stringContaining('but index mine does')])
  await run('DROP INDEX mine')
  await apply(number('int', { lenient: true }))
  expect(await columns()).toEqual([])
})
