import type { Database } from '@qbe-kit/pg'
import { applyRegistry, type ApplyOptions } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { definePages } from '../pages.ts'
import { readLanguage, stemmerFor } from './language.ts'
import { migrate } from './migrate.ts'

/** The tables come from the migrations, and their stored columns and indexes from the registry. */
export async function prepareSchema(db: Database, signal: AbortSignal): Promise<void> {
  await migrate(db.pool)
  await prepareSearch(db, signal)
}

/** Builds what the search needs in the wiki's language, and then has the running servers use it. */
export async function prepareSearch(db: Database, signal: AbortSignal): Promise<void> {
  const { language } = await readLanguage(db)
  const stemmer = await stemmerFor(db, language)
  const options: ApplyOptions = {
    name: 'pages',
    // Adding a stored column locks the table while it is rewritten, which a demo can afford.
    allowRewrite: true,
    signal,
    onProgress({ kind, message }) {
      // Its warnings are of values too long or of the wrong type, which the importer keeps out.
      if (kind === 'waiting') console.error(message)
    },
  }
  const { warnings } = await applyRegistry(db, definePages(stemmer), options)
  await db.execute(sql`UPDATE wiki_settings SET stemmer = ${stemmer} WHERE stemmer <> ${stemmer}`)
  // The words of another language, or of an earlier release, have served until now.
  if (warnings.length > 0)
    await applyRegistry(db, definePages(stemmer), { ...options, prune: true })
}
