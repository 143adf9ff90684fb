import type { Transaction } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { cutAtSpace, type PageDocument } from './document.ts'
import type { ImportReport } from './report.ts'

const batchSize = 200

/** PostgreSQL's code for a tsvector over its limit of 1 MB. */
const programLimitExceeded = '54000'

/** Writes `staged_pages` into the wiki, where a page with the same path is updated. */
export async function mergeStaged(tx: Transaction, report: ImportReport): Promise<void> {
  const { last } = await tx.one<{ last: number }>(sql`SELECT max(number) AS last FROM staged_pages`)
  for (let first = 1; first <= last; first += batchSize) {
    report.listener.onIndexing?.((first - 1) / last)
    await mergeRange(tx, first, Math.min(first + batchSize - 1, last), report)
  }
}

/** Only PostgreSQL can tell which page is too large to index, so a range that fails is halved. */
async function mergeRange(
  tx: Transaction,
  first: number,
  last: number,
  report: ImportReport,
): Promise<void> {
  const range = sql`FROM staged_pages WHERE number BETWEEN ${first} AND ${last}`
  if (await tryUpsert(tx, sql`SELECT doc, structure ${range} ORDER BY number`)) return
  if (first < last) {
    const middle = Math.floor((first + last) / 2)
    await mergeRange(tx, first, middle, report)
    return mergeRange(tx, middle + 1, last, report)
  }

  const { place, doc } = await tx.one<{ place: string; doc: PageDocument }>(
    sql`SELECT place, doc ${range}`,
  )
  let body = doc.body
  while (body) {
    body = cutAtSpace(body, Math.floor(body.length / 2))
    const shortened = { ...doc, body, overflow: doc.body.slice(body.length) }
    if (await tryUpsert(tx, sql`SELECT ${sql.json(shortened)}, structure ${range}`)) {
      const share = `only the first ${body.length} of its ${doc.body.length} characters are searched`
      report.notice(place, `the page is too large to index whole: all of it is kept, but ${share}`)
      return
    }
  }
  throw new Error(`${place}: the page is too large to store`)
}

async function tryUpsert(tx: Transaction, documents: Fragment): Promise<boolean> {
  try {
    await tx.transaction((savepoint) =>
      savepoint.execute(sql`
        INSERT INTO wiki_pages (doc, structure) ${documents}
        ON CONFLICT ((doc ->> 'path')) DO UPDATE SET doc = excluded.doc, structure = excluded.structure
        WHERE wiki_pages.doc <> excluded.doc
          OR wiki_pages.structure::text IS DISTINCT FROM excluded.structure::text`),
    )
    return true
  } catch (error) {
    if ((error as { code?: unknown }).code === programLimitExceeded) return false
    throw error
  }
}
