import { expect, test } from 'vitest'
import { layOutSql } from './lay-out-sql.ts'

test('puts each clause on a line, and leaves quoted text alone', () => {
  expect(
    layOutSql(`SELECT a,\n   b FROM (SELECT * FROM "t (" WHERE x = ' AND  (''') s LIMIT $1`),
  ).toBe(`SELECT a, b\nFROM (\n  SELECT *\n  FROM "t ("\n  WHERE x = ' AND  (''') s\nLIMIT $1`)
})
