import type { Transaction } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { languageName, readLanguage, stemmerFor, toLanguageTag } from '../database/language.ts'
import type { ImportReport } from './report.ts'

/**
 * Remembers the wiki's language: the one asked for, or else the one that most of the new pages
 * declare. A few added pages do not change the language of many that stay.
 */
export async function chooseLanguage(
  tx: Transaction,
  asked: string | undefined,
  report: ImportReport,
): Promise<void> {
  const { language: remembered } = await readLanguage(tx)
  let declared = declaredLanguage(report)
  if (
    !asked &&
    declared &&
    !isSame(declared, remembered ?? 'en') &&
    (await isOutnumbered(tx, report))
  ) {
    report.remarks.push(
      `These pages are in ${languageName(declared) ?? 'no one language'}, but most of the wiki is not. To search it all that way, run: npm run import -- --language ${declared}`,
    )
    declared = undefined
  }
  const language = asked ?? declared ?? remembered
  if (language === null) return
  if (language !== remembered)
    await tx.execute(sql`UPDATE wiki_settings SET language = ${language}`)

  const name = languageName(language)
  if ((await stemmerFor(tx, language)) !== 'simple') {
    report.remarks.push(`The wiki is searched as ${name ?? language}.`)
  } else {
    const reason = name ? `PostgreSQL cannot stem ${name}, so the` : 'The'
    report.remarks.push(`${reason} wiki is searched unstemmed.`)
  }
}

const isSame = (one: string, other: string): boolean => languageName(one) === languageName(other)

function declaredLanguage({ languages, imported }: ImportReport): string | undefined {
  const [commonest] = [...languages].find(([, pages]) => pages * 2 > imported) ?? []
  return commonest && toLanguageTag(commonest)
}

/** Whether the user's own earlier pages are more than the new ones. The sample has no say. */
async function isOutnumbered(tx: Transaction, { imported }: ImportReport): Promise<boolean> {
  const { others } = await tx.one<{ others: number }>(sql`
    SELECT count(*)::int - (SELECT coalesce(sum(pages), 0)::int FROM wiki_imports WHERE source = 'sample') AS others
    FROM wiki_pages WHERE NOT EXISTS (SELECT FROM staged_pages WHERE path = wiki_pages.doc ->> 'path')`)
  return others > imported
}
