import type { Database } from '@qbe-kit/pg'
import { applyRegistry } from '@qbe-kit/server'
import { pages } from '../pages.ts'
import { migrate } from './migrate.ts'

/** The tables come from the migrations, and their stored columns and indexes from the registry. */
export async function prepareSchema(db: Database, signal: AbortSignal): Promise<void> {
  await migrate(db.pool)
  await applyRegistry(db, pages, {
    name: 'pages',
    // Adding a stored column locks the table while it is rewritten, which a demo can afford.
    allowRewrite: true,
    signal,
    onProgress({ kind, message }) {
      // Its warnings are of values too long or of the wrong type, which the importer keeps out.
      if (kind === 'waiting') console.error(message)
    },
  })
}
