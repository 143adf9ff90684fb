import { openDatabase } from '@qbe-kit/dev/testing'
import { expect, it } from 'vitest'
import { defineQbe, textArray } from '../index.ts'

const { documents, ids, run } = await openDatabase()
const helpers = { plain: textArray('tags'), stored: textArray('tags', { stored: true }) }
const docs = defineQbe({ table: 'docs', key: 'id', document: 'state', helpers })
const values = [['a', '1'], ['a', 1], 'a', [['a']], ['"\\'], [], null]
await documents(
  'docs',
  values.map((tags) => ({ tags })),
)
await run(docs.setupSql())

it.each([
  ['a', [1, 2, 3]],
  [
    ['1', '"\\'],
    [1, 5],
  ],
  [{ all: ['a'] }, [1, 2, 3]],
  [{ all: ['a', 'a'] }, [1, 2, 3]],
  [{ all: ['a', '1'] }, [1]],
  [{ not: 'a' }, [4, 5, 6, 7]],
])('finds the same for %j, stored or not', async (criterion, found) => {
  for (const name of Object.keys(helpers))
    expect(await ids(docs, { [name]: criterion })).toEqual(found)
})
