import type { Database } from '@qbe-kit/pg'
import { readLanguage } from '../database/language.ts'

/** Gives what `create` makes for the wiki's stemmer, which an import may change at any time. */
export function inLanguage<T>(db: Database, create: (stemmer: string) => T): () => Promise<T> {
  let current: { stemmer: string; made: T } | undefined
  return async () => {
    // If the database is away, the request's own query will say so.
    const { stemmer } = await readLanguage(db).catch(() => current ?? { stemmer: 'english' })
    if (current?.stemmer !== stemmer) current = { stemmer, made: create(stemmer) }
    return current.made
  }
}
