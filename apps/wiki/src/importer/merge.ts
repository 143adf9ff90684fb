import type { Transaction } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type { ImportReport } from './report.ts'

const batchSize = 200

/** Writes `staged_pages` into the wiki, where a page with the same path is updated. */
export async function mergeStaged(tx: Transaction, report: ImportReport): Promise<void> {
  const { last } = await tx.one<{ last: number }>(sql`SELECT max(number) AS last FROM staged_pages`)
  for (let first = 1; first <= last; first += batchSize) {
    report.listener.onIndexing?.((first - 1) / last)
    await tx.execute(sql`
      INSERT INTO wiki_pages (doc, structure)
      SELECT doc, structure FROM staged_pages
      WHERE number BETWEEN ${first} AND ${first + batchSize - 1}
      ORDER BY number
      ON CONFLICT ((doc ->> 'path')) DO UPDATE SET doc = excluded.doc, structure = excluded.structure
      WHERE wiki_pages.doc <> excluded.doc
        OR wiki_pages.structure::text IS DISTINCT FROM excluded.structure::text`)
  }
}
