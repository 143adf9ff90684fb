import type { Database } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { isUnspaced, wordsOf } from '../../content/marks.ts'
import type { PageSearch } from '../search.ts'
import type { StoredPage } from './read-article.ts'

const excluded = /(?<![^\s(])(?:[-–—]|NOT\s+)(?:["“][^"”]*["”]?|\([^)]*\)?|\S+)|\b(?:OR|AND)\b/g

const withoutAccents = (word: string): string => word.normalize('NFKD').replace(/\p{M}/gu, '')

/** The words of a page, spelt as they stand in it, that a search for `text` was looking for. */
export async function wordsToMark(
  { db, search, stemmer }: { db: Database; search: PageSearch; stemmer: string },
  page: StoredPage,
  text: string,
  signal: AbortSignal | undefined,
): Promise<string[]> {
  // The page's own snippet shows what the search made of a typo or a half-typed word.
  const { hits } = await search.find({ criteria: { text, path: page.path } }, { db }, { signal })
  const found = hits.find(({ row }) => row.path === page.path)
  const matched = (found?.snippets.text ?? []).filter(({ match }) => match)
  const sought = [text.replace(excluded, ' '), ...matched.map((part) => part.text)]
    .join(' ')
    .toLowerCase()
  const wanted = wordsOf(sought).slice(0, 100)
  const words = wordsOf(`${page.title} ${page.body}`).filter((word) => !isUnspaced(word))

  const stems = (word: Fragment): Fragment =>
    sql`tsvector_to_array(to_tsvector(${stemmer}::regconfig, ${word}))`
  const both = (word: string): string => `${word} ${withoutAccents(word)}`
  const marked = await db.query<{ word: string }>(
    sql`
      SELECT word FROM unnest(${words}::text[], ${words.map(both)}::text[]) AS words (word, forms)
      WHERE ${stems(sql`forms`)} && (SELECT ${stems(sql`${wanted.map(both).join(' ')}`)})`,
    { signal },
  )
  return [...marked.map(({ word }) => word), ...wanted.filter(isUnspaced)]
}
