import { defineQbe, scalar, textSearch } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { applyRegistry, createSearch } from '../../../index.ts'

let tables = 0

/** A new table of documents with a title and a body, and a search on it. */
export async function openSearch(
  database,
  rows,
  language = 'english',
  options = {},
  searchOptions = {},
) {
  const table = `texts_${++tables}`
  await database.documents(table, rows)
  const qbe = defineQbe({
    table,
    key: 'id',
    document: 'state',
    helpers: {
      text: textSearch({ A: 'title', D: 'body' }, language, options),
      team: scalar('team', { type: 'int', facet: 'values', suggest: true }),
    },
  })
  if (options.stored) await applyRegistry(database.db, qbe, { allowRewrite: true })
  const search = createSearch(qbe, {
    db: database.db,
    select: sql`id`,
    limits: { timeout: 50_000 },
    ...searchOptions,
  })
  return {
    table,
    qbe,
    search,
    where: (text) => database.ids(qbe, { text }),
    async find(text, more = {}, context = undefined) {
      const { hits, notices } = await search.find(
        { criteria: { text, ...more }, limit: 200 },
        context,
      )
      return { ids: hits.map(({ row }) => row.id), codes: notices.map(({ code }) => code), notices }
    },
  }
}

export const shown = (parts) =>
  parts.map(({ text, match }) => (match ? `[${text}]` : text)).join('')
