import type { Transaction } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { toDocument } from './document.ts'
import type { ImportReport } from './report.ts'
import { InputError, quote, type PlacedFinding, type Redirect, type SourcePage } from './source.ts'

const maxProblems = 10

/**
 * Streams the pages into the temporary table `staged_pages`, keeping the last for each path, and the
 * redirects into `staged_redirects`.
 */
export async function stage(
  tx: Transaction,
  findings: AsyncIterable<PlacedFinding>,
  report: ImportReport,
): Promise<void> {
  await tx.execute(sql`
    CREATE TEMPORARY TABLE staged_pages (
      number integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
      place text NOT NULL,
      path text COLLATE "C" NOT NULL,
      doc jsonb NOT NULL,
      structure json,
      target text COLLATE "C"
    ) ON COMMIT DROP`)
  const columns = ['place', 'path', 'doc', 'structure', 'target']
  const rows = await tx.copyFrom('staged_pages', columns, toRows(findings, report))
  // A connection runs one COPY at a time, so the redirects came with the pages.
  report.redirects = await tx.execute(sql`
    CREATE TEMPORARY TABLE staged_redirects ON COMMIT DROP AS
    WITH moved AS (DELETE FROM staged_pages WHERE target IS NOT NULL RETURNING path, doc, target)
    SELECT path, doc ->> 'title' AS title, target FROM moved`)
  report.imported = rows - report.redirects
  await tx.execute(sql`ANALYZE staged_pages (number, path), staged_redirects`)
  await dropSuperseded(tx, report)
}

async function* toRows(
  findings: AsyncIterable<PlacedFinding>,
  report: ImportReport,
): AsyncGenerator<unknown[]> {
  const problems: string[] = []
  for await (const finding of findings) {
    const { place } = finding
    if ('skipped' in finding) report.skip(finding.skipped)
    else if ('notice' in finding) report.notice(place, finding.notice)
    else if ('problem' in finding) problems.push(`${place}: ${finding.problem}`)
    else {
      try {
        const notice = (message: string): void => report.notice(place, message)
        const row =
          'page' in finding ? pageRow(finding.page, notice) : redirectRow(finding.redirect, notice)
        if ('page' in finding) report.countLanguage(finding.page.language)
        if (problems.length === 0) yield [place, ...row]
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        problems.push(`${place}: ${error.message}`)
      }
    }
    if (problems.length === maxProblems) {
      problems.push(`Stopped reading after ${maxProblems} problems.`)
      break
    }
  }
  if (problems.length > 0) throw new Error(problems.join('\n'))
}

function pageRow(page: SourcePage, notice: (message: string) => void): unknown[] {
  const { doc, structure } = toDocument(page, notice)
  return [doc.path, JSON.stringify(doc), structure ? JSON.stringify(structure) : null, null]
}

function redirectRow({ title, target }: Redirect, notice: (message: string) => void): unknown[] {
  const { doc } = toDocument({ title }, notice)
  const to = target.trim() && toDocument({ title: target }, notice).doc.path
  return [doc.path, JSON.stringify({ title: doc.title }), null, to]
}

async function dropSuperseded(tx: Transaction, report: ImportReport): Promise<void> {
  const superseded = sql`
    SELECT number, place, path, winner FROM (
      SELECT number, place, path, row_number() OVER later AS rank, first_value(place) OVER later AS winner
      FROM staged_pages WINDOW later AS (PARTITION BY path ORDER BY number DESC)
    ) ranked WHERE rank > 1`
  const before = report.imported
  const pages = tx.stream<{ place: string; path: string; winner: string }>(
    sql`${superseded} ORDER BY number`,
  )
  for await (const { place, path, winner } of pages) {
    report.notice(place, `skipped, as ${winner} has the same path, ${quote(path)}`)
    report.skip('a later page has the same path')
    report.imported -= 1
  }
  if (report.imported === before) return
  await tx.execute(
    sql`DELETE FROM staged_pages WHERE number IN (SELECT number FROM (${superseded}) old)`,
  )
}
