import { expect, test } from 'vitest'
import * as api from './index.ts'

test('the public exports', () => {
  expect(Object.keys(api).sort()).toEqual([
    'DataError',
    'PgRange',
    'createDatabase',
    'defineTable',
    'isTransient',
    'keepInDrizzle',
    'loadSql',
    'queryAll',
    'rows',
    'toDrizzle',
    'toKysely',
    'toQueryable',
  ])
})
