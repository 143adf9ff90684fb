import type { Transaction } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'

/**
 * Gives the staged keywords that differ only in letter case one spelling: that of the pages which
 * stay in the wiki, or else the commonest, or else one that is not all capitals.
 */
export async function unifyKeywords(tx: Transaction): Promise<void> {
  await tx.execute(sql`
    WITH uses AS (
      SELECT jsonb_array_elements_text(doc -> 'keywords') AS keyword, false AS stays FROM staged_pages
      UNION ALL
      SELECT jsonb_array_elements_text(doc -> 'keywords'), true FROM wiki_pages
      WHERE NOT EXISTS (SELECT FROM staged_pages WHERE path = wiki_pages.doc ->> 'path')
    ), spellings AS (
      SELECT keyword, first_value(keyword) OVER (
        PARTITION BY lower(keyword)
        ORDER BY bool_or(stays) DESC, count(*) DESC, keyword = upper(keyword), keyword COLLATE "C"
      ) AS chosen
      FROM uses GROUP BY keyword
    ), respelt AS (
      SELECT number, chosen, min(place) AS place, bool_or(keyword <> chosen) AS differs
      FROM (SELECT number, doc -> 'keywords' AS keywords FROM staged_pages) staged
      CROSS JOIN jsonb_array_elements_text(keywords) WITH ORDINALITY AS items (keyword, place)
      JOIN spellings USING (keyword)
      GROUP BY number, chosen
    )
    UPDATE staged_pages SET doc = doc || jsonb_build_object('keywords', keywords)
    FROM (
      SELECT number, array_agg(chosen ORDER BY place) AS keywords
      FROM respelt GROUP BY number HAVING bool_or(differs)
    ) changed
    WHERE changed.number = staged_pages.number`)
}
