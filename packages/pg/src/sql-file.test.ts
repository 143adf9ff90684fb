import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { sql } from '@qbe-kit/sql'
import { afterAll, expect, test } from 'vitest'
import { loadSql } from './index.ts'
import { useDatabase } from './testing/database.ts'

const fixture = useDatabase()
const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-sql-'))
const TEXT = "-- Don't read {this}.\r\nSELECT {n}::int + {n} AS sum, '{é}' AS text;\r\n"
afterAll(() => rmSync(folder, { recursive: true }))

function save(name, content) {
  writeFileSync(join(folder, name), content)
  return join(folder, name)
}

test.each([
  ['plain', TEXT],
  ['bom', `\uFEFF${TEXT}`],
  ['utf-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
])('a %s file is a fragment with slots, which nests', async (name, content) => {
  const inner = loadSql(save(`${name}.sql`, content)).fill({ n: 2 })
  expect(await fixture.admin.one(sql`SELECT * FROM (${inner}) t`)).toEqual({ sum: 4, text: '{é}' })
})

test('a file is read once', () => {
  const path = save('once.sql', 'SELECT 1')
  const fragment = loadSql(path)
  rmSync(path)
  expect(loadSql(pathToFileURL(path))).toBe(fragment)
})

test('a mistake names the file and line', () => {
  expect(() => loadSql(save('bad.sql', 'SELECT\n$1'))).toThrow(/bad\.sql: .* on line 2/)
  expect(() => loadSql(save('latin.sql', Buffer.from("'é'", 'latin1')))).toThrow(/latin\.sql: /)
})
