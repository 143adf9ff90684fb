import type { Database, Transaction } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { addRedirects, keepAliases } from './aliases.ts'
import { chooseLanguage } from './choose-language.ts'
import { unifyKeywords } from './keywords.ts'
import { mergeStaged } from './merge.ts'
import { ImportReport, type ImportListener } from './report.ts'
import type { PlacedFinding } from './source.ts'
import { stage } from './stage.ts'

export interface ImportOptions extends ImportListener {
  /** The sample is loaded only into a wiki that has never had an import. */
  source: 'sample' | 'files'
  /** Whether the pages that the source lacks are deleted. */
  replace?: boolean
  /** The wiki's language as a tag, whatever the source declares. */
  language?: string | undefined
  signal?: AbortSignal
}

/**
 * Loads pages in one transaction: searches see the old wiki until it commits, and a failure or a kill
 * leaves it as it was.
 */
export async function importPages(
  db: Database,
  findings: AsyncIterable<PlacedFinding>,
  options: ImportOptions,
): Promise<ImportReport> {
  const { source, replace = false, language, signal } = options
  const report = new ImportReport(options)
  const load = async (tx: Transaction): Promise<void> => {
    await tx.execute(sql`SELECT pg_advisory_xact_lock(hashtext('wiki_import'))`)
    if (source === 'sample' && (await hasBeenImportedInto(tx))) return

    await stage(tx, findings, report)
    if (replace) {
      if (report.imported === 0)
        throw new Error('The files hold no pages to replace the wiki with.')
      // TRUNCATE would block every search until the commit.
      await tx.execute(sql`
        DELETE FROM wiki_pages
        WHERE NOT EXISTS (SELECT FROM staged_pages WHERE path = wiki_pages.doc ->> 'path')`)
      await tx.execute(sql`DELETE FROM wiki_imports`)
    } else await keepAliases(tx)
    await addRedirects(tx, report)
    await chooseLanguage(tx, language, report)
    if (report.imported === 0) return
    await unifyKeywords(tx)
    await mergeStaged(tx, report)
    await tx.execute(
      sql`INSERT INTO wiki_imports (source, pages) VALUES (${source}, ${report.imported})`,
    )
  }
  await db.transaction(load, { signal })

  // The pages are in, whatever becomes of this. It only saves waiting for autovacuum to speed up searches.
  await db.execute(sql`VACUUM (ANALYZE, SKIP_LOCKED) wiki_pages`, { signal }).catch(() => 0)
  return report
}

export async function hasBeenImportedInto(db: Transaction): Promise<boolean> {
  return (await db.maybeOne(sql`SELECT 1 FROM wiki_imports LIMIT 1`)) !== undefined
}
