import type { Transaction } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'

const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' })

/** The tag for text in no one language. */
const undetermined = 'und'

/** The English name of a language, without its region or script. */
export function languageName(tag: string): string | undefined {
  try {
    const [language = ''] = tag.split('-')
    return language === undetermined ? undefined : names.of(language)
  } catch {
    return undefined
  }
}

/** Takes a tag such as `pt-BR`, an English name, or `simple` for no stemming. */
export function toLanguageTag(typed: string): string | undefined {
  const text = typed.trim().replaceAll('_', '-')
  if (/^(simple|none|und)$/i.test(text)) return undetermined
  if (/^[a-z]{2,3}(-[a-z\d]+)*$/i.test(text) && languageName(text)) {
    return text.replace(/^\w+/, (language) => language.toLowerCase())
  }
  const letters = Array.from('abcdefghijklmnopqrstuvwxyz')
  const tag = letters
    .flatMap((first) => letters.map((second) => first + second))
    .find((code) => languageName(code)?.toLowerCase() === text.toLowerCase())
  // Some languages still answer to a code that has been withdrawn.
  return tag && Intl.getCanonicalLocales(tag)[0]
}

/** PostgreSQL's text search configuration for a language, or `simple` if this server has none. */
export async function stemmerFor(db: Transaction, tag: string | null): Promise<string> {
  // "Norwegian Bokmål" is stemmed as Norwegian.
  const name =
    languageName(tag ?? 'en')
      ?.replace(/^(Norwegian) .*/, '$1')
      .toLowerCase() ?? 'simple'
  const known = await db.maybeOne(sql`
    SELECT 1 FROM pg_ts_config WHERE cfgname = ${name} AND pg_ts_config_is_visible(oid)`)
  return known ? name : 'simple'
}

export interface LanguageSettings {
  /** What an import named. Until one does, the wiki is searched as English. */
  language: string | null
  /** The configuration that the search's column has been built with. */
  stemmer: string
}

export const readLanguage = (db: Transaction): Promise<LanguageSettings> =>
  db.one<LanguageSettings>(sql`SELECT language, stemmer FROM wiki_settings`)
