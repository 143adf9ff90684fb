import { sql, type Fragment } from '@qbe-kit/sql'
import type { Queries } from './queries.ts'

const MARKS = String.raw`StartSel=\x01, StopSel=\x02`
const WHOLE = sql.raw(`E'${MARKS}, HighlightAll=true'`)
const EXCERPTS = sql.raw(`E'${MARKS}, MaxFragments=1, MaxWords=40, MinWords=20, ShortWord=0'`)

/** ts_headline drops what looks like a tag, so `<` goes in disguise. Stored marks are removed. */
const disguised = (text: Fragment): Fragment => sql`translate(${text}, E'<\x01\x02\x03', E'\x03')`

/** The first of the texts that holds a match, with it marked; or else how the first one begins. */
export function headline(
  texts: readonly Fragment[],
  config: Fragment,
  queries: readonly Queries[],
): Fragment {
  const anyTerm = sql`(${sql` || `.join(queries.map((query) => query.anyTerm))})`
  const loose = queries.flatMap((query) => query.loose ?? [])
  const marked = (text: Fragment, query: Fragment): Fragment =>
    sql`substring(ts_headline(${config}, ${disguised(text)}, ${query}, CASE WHEN octet_length(${text}) > 300 THEN ${EXCERPTS} ELSE ${WHOLE} END) FROM E'^[^\x01]*\x01.*')`

  // Parsing is what costs, so a pattern first finds the stretch that is likely to hold a match.
  const found = sql`regexp_instr(qbe_text, ${wordStarts(anyTerm)})`
  const stretch = sql`substr(' ' || qbe_text || ' ', greatest(${found} - 120, 1), 500)`
  const near = sql`regexp_replace(${stretch}, E'^\\S{0,30}\\s|\\s\\S{0,30}$', '', 'g')`
  const attempts = [
    marked(sql`qbe_near`, anyTerm),
    ...loose.map((query) => marked(sql`qbe_near`, query)),
    marked(sql`qbe_text`, anyTerm),
  ]
  // OFFSET 0 has each value computed once, not once per mention.
  const snippets = texts.map(
    (text) =>
      sql`(SELECT coalesce(${sql.list(attempts)}) FROM (SELECT qbe_text, ${near} AS qbe_near FROM (SELECT ${text} || '' AS qbe_text OFFSET 0) AS whole OFFSET 0) AS parts)`,
  )
  const openings = texts.map((text) =>
    disguised(sql`substring(left(${text}, 300) FROM E'^.{1,240}(?=\\s|$)|^.{240}')`),
  )
  return sql`coalesce(${sql.list([...snippets, ...openings])})`
}

/** A pattern for words that begin with a query's stems. Stemmers turn a last y into i. */
function wordStarts(query: Fragment): Fragment {
  const stems = sql`btrim(regexp_replace(${query}::text, E'(?:i''|<\\d+>|\\W)+', '|', 'g'), '|')`
  return sql`E'(?i)\\m(?:' || ${stems} || ')'`
}
