import { quote, type Sqlite } from './sqlite.ts'

/** What every engine is given to search. */
export interface Document {
  readonly id: number
  readonly title: string
  readonly body: string
}

const BATCH = 200

/** Makes the table unless it is there, all in one transaction, and merges its index into one tree. */
export async function loadFts5(
  sqlite: Sqlite,
  table: string,
  documents: Iterable<Document>,
): Promise<void> {
  const found = await sqlite.query(`SELECT name FROM sqlite_master WHERE name = ${quote(table)}`)
  if (found.length > 0) return
  await sqlite.query(
    `BEGIN; CREATE VIRTUAL TABLE ${table} USING fts5(title, body, tokenize = 'porter unicode61')`,
  )
  const batch: string[] = []
  const insert = (): Promise<unknown> =>
    sqlite.query(`INSERT INTO ${table} (rowid, title, body) VALUES ${batch.splice(0).join()}`)
  for (const { id, title, body } of documents) {
    if (batch.push(`(${id}, ${quote(title)}, ${quote(body)})`) === BATCH) await insert()
  }
  if (batch.length > 0) await insert()
  await sqlite.query(`INSERT INTO ${table} (${table}) VALUES ('optimize'); COMMIT`)
}

/** Each word in quotes, since FTS5 refuses most punctuation. */
export const fts5Words = (text: string): string[] =>
  (text.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) => `"${word}"`)
