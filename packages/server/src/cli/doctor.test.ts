import { openDatabase } from '@qbe-kit/dev/testing'
import { randomBytes } from 'node:crypto'
import { expect, it, onTestFinished } from 'vitest'
import { openProject } from './testing/project.ts'

const { url, documents, run } = await openDatabase()
const { qbe, writeRegistry } = openProject(url)

async function examine(module, ...flags) {
  const { code, stdout } = await qbe(['doctor', module, '--json', ...flags])
  const { findings } = JSON.parse(stdout)
  for (const { fix } of findings) expect(fix).toMatch(/\w+ .*\.$/)
  return [code, ...findings.map(({ helper, level, code }) => `${helper} ${level} ${code}`).sort()]
}

it('finds each fault, with its fix', async () => {
  await documents('sick', [
    { n: 1, name: 'a' },
    { n: 'many', name: 'b' },
  ])
  const indexed = `name: scalar('name'), folded: defineHelper({
    where: (text) => sql\`lower(state ->> 'name') = \${text}\`,
    index: () => ({ on: sql\`upper(state ->> 'name')\` }),
  })`
  await qbe(['apply', writeRegistry('before.ts', 'sick', indexed)])
  await run(
    `UPDATE pg_index SET indisvalid = false WHERE indexrelid::regclass::text LIKE 'qbe_sick_name%'`,
  )
  const module = writeRegistry(
    'sick.ts',
    'sick',
    `${indexed}, n: scalar('n', { type: 'int', index: false }), text: fulltext('name', 'english'),
    gone: scalar(sql\`nope\`, { index: false }), kept: scalar('name', { stored: true, index: false }),
    plain: scalar('name', { unaccent: true, index: false })`,
  )
  expect(await examine(module)).toEqual([
    1,
    'folded error unusable_index',
    'folded note unused_index',
    'gone error missing_column',
    'kept error missing_column',
    'n error uncastable_values',
    'name error invalid_index',
    'plain error missing_setup',
    'text error absent_index',
    'text warning unstored_ranking',
  ])
  expect((await qbe(['doctor', module])).stdout).toMatch(
    /^ {2}n +error +1 stored value does not cast to int: "many" \(id = 2\)\n +Fix: .*lenient/m,
  )
})

it('passes after apply, and with --strict fails on a warning', async () => {
  await documents('well', [{ body: 'newt' }])
  const module = writeRegistry('well.ts', 'well', `text: fulltext('body', 'english')`)
  await qbe(['apply', module])
  const findings = ['text note unused_index', 'text warning unstored_ranking']
  expect(await examine(module)).toEqual([0, ...findings])
  expect(await examine(module, '--strict')).toEqual([1, ...findings])
})

it("gives one note for all new indexes, and none for the user's own", async () => {
  await documents('fresh', [{ a: 'x', b: 'y', c: 'z' }])
  await run(`CREATE INDEX mine ON fresh ((state ->> 'c'), id)`)
  const helpers = `a: scalar('a'), b: scalar('b'), c: scalar('c')`
  const module = writeRegistry('fresh.ts', 'fresh', helpers)
  await qbe(['apply', module])
  expect(await examine(module)).toEqual([0, 'a note unused_index', 'b note unused_index'])
  const { stdout } = await qbe(['doctor', module])
  expect(stdout.match(/unused.*|^ {2}[abc] +ok$|^0 errors.*/gm)).toEqual([
    "unused so far, by this server's statistics: those of a, b",
    ...['a', 'b', 'c'].map((name) => `  ${name}        ok`),
    '0 errors, 0 warnings, 1 note.',
  ])
})

it('names the helpers that row-level security keeps off their indexes', async () => {
  const role = `reader_${randomBytes(6).toString('hex')}`
  await documents('guarded', [{ n: 1, m: 1 }])
  const module = writeRegistry(
    'guarded.ts',
    'guarded',
    `n: scalar('n', { type: 'int' }), m: scalar('m', { type: 'int', stored: true })`,
  )
  await qbe(['apply', module, '--allow-rewrite'])
  await run(
    `CREATE ROLE ${role}`,
    `GRANT SELECT ON guarded TO ${role}`,
    `ALTER TABLE guarded ENABLE ROW LEVEL SECURITY`,
    `CREATE POLICY shown ON guarded USING (NOT state ? 'hidden')`,
  )
  onTestFinished(() => run(`DROP OWNED BY ${role}`, `DROP ROLE ${role}`))
  const { code, stdout } = await qbe(['doctor', module, '--json'], { PGOPTIONS: `-c role=${role}` })
  expect([
    code,
    JSON.parse(stdout).findings.filter(({ level }) => level === 'error'),
  ]).toMatchObject([
    1,
    [{ helper: 'n', message: expect.stringContaining('under row-level security') }],
  ])
})
