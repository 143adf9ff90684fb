import type { Database } from '@qbe-kit/pg'
import { hasBeenImportedInto, importPages } from '../importer/import-pages.ts'
import { Progress } from '../terminal/progress.ts'
import { sampleCredit } from './credit.ts'

/** Fills a new wiki with the sample pages. Does nothing once any import has been made. */
export async function loadSample(db: Database, signal: AbortSignal): Promise<void> {
  if (await hasBeenImportedInto(db)) return
  const { readSample } = await import('./read-sample.ts')
  const progress = new Progress()
  const findings = readSample((share) => progress.update('Loading the sample wiki', share))
  const { imported } = await importPages(db, findings, {
    source: 'sample',
    signal,
    onIndexing: (share) => progress.update('Indexing', share),
  }).finally(() => progress.clear())
  if (imported > 0) console.log(`Loaded ${imported} pages. ${sampleCredit.text}`)
}
