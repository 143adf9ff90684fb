import { defineQbe, textSearch } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { applyRegistry, createSearch } from '../../../index.ts'
import { requireRelation } from '../../catalog.ts'
import { examine } from '../../doctor/examine.ts'
import { withConnection } from '../../connection.ts'
import { freshWords } from '../lexemes.ts'
import { readWordsState } from '../state.ts'

export const COLUMNS = '(id int PRIMARY KEY, title varchar(200), body text, status int)'

/** A registry with a table of words, and shorthands for it. */
export function wordsOn(
  db,
  table,
  { key = 'id', fields = { A: 'title', D: 'body' }, stored = 'table', ...more } = {},
) {
  const qbe = defineQbe({
    table,
    key,
    helpers: { text: textSearch(fields, 'english', { stored }) },
    ...more,
  })
  const words = qbe.fields.get('text').definition.text.wordsTable
  const search = createSearch(qbe, { db, select: sql`id`, onError() {} })
  const state = async () => readWordsState(db, await requireRelation(db, table), words)
  return {
    qbe,
    words,
    search,
    state,
    apply: (options) => applyRegistry(db, qbe, options),
    find: async (text) =>
      (await search.find({ criteria: { text }, limit: 200 })).hits
        .map(({ row }) => row.id)
        .sort((a, b) => a - b),
    findings: async () =>
      (await withConnection(db, undefined, (own) => examine(own, [{ qbe }])))[0].findings.filter(
        ({ level }) => level !== 'note',
      ),
    /** The rows whose words are not those of their text. */
    async wrong() {
      const { objects } = await state()
      return db.query(sql`
        SELECT ${sql.list(objects.key)} FROM ${objects.table} LEFT JOIN ${objects.data} ON ${words.isOf(objects.alias)}
        WHERE qbe_words IS DISTINCT FROM ${freshWords(words, objects)}`)
    },
  }
}
