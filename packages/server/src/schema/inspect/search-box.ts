import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import type { Source } from './source-text.ts'
import { expressionOf, sqlOf, type Table, type Value } from './table.ts'
import { roleOf } from './text-role.ts'
import type { Title } from './title.ts'
import { ending } from './words.ts'

/** The arguments of a `textSearch`. */
export interface SearchBox {
  readonly fields: Source
  readonly language: string
  readonly isStored: boolean
  /** The longest text, if there is prose. */
  readonly prose: Value | undefined
}

/** Above either, reading every row's text at each keystroke is too slow. */
const LARGE = { rows: 5000, characters: 300_000 }
const MAX_FIELDS = 10
const SHORT_PROSE = ending('summary | excerpt | abstract | synopsis | overview')
const NAME = ending('name | title | subtitle | company | author | composer')
/** In running text far more words than this are stop words, and in a list of names far fewer. */
const STOP_WORD_SHARE = 0.1

function weightOf(value: Value): 'B' | 'C' | 'D' | undefined {
  const role = roleOf(value)
  if (role === 'prose') return SHORT_PROSE.test(value.words) ? 'C' : 'D'
  if (role === 'code') return /mail|sku|isbn|number|reference/.test(value.words) ? 'B' : 'C'
  if (role === 'name') return NAME.test(value.words) ? 'B' : 'C'
  const isWorded = /(name|title|address|city|country|brand)$/.test(value.words)
  return role === 'category' && isWorded ? 'C' : undefined
}

/** `heading` is what to search for as the row's name. Undefined if there is no text at all. */
export async function planSearchBox(
  db: Queryable,
  table: Table,
  title: Title | undefined,
  heading: string | undefined,
  candidates: readonly Value[],
): Promise<SearchBox | undefined> {
  const others = candidates
    .filter((value) => value.isText && !title?.values.includes(value))
    .flatMap((value) => {
      const weight = weightOf(value)
      return weight ? [{ value, weight }] : []
    })
  const prose = others.map(({ value }) => value).filter((value) => roleOf(value) === 'prose')
  const order = (weight: string): number => 'BDC'.indexOf(weight)
  const kept = others.toSorted((a, b) => order(a.weight) - order(b.weight)).slice(0, MAX_FIELDS)
  if (heading === undefined && kept.length === 0) return undefined

  const under = (weight: string): Source | undefined => {
    const found = kept
      .filter((each) => each.weight === weight)
      .map(({ value }) => expressionOf(value))
    return found.length > 1 ? found : found[0]
  }
  const searched = [...(title?.values ?? []), ...kept.map(({ value }) => value)]
  const characters = searched.reduce(
    (sum, { profile }) => sum + (profile ? (profile.length * profile.total) / table.sampled : 0),
    0,
  )
  const lengthOf = (value: Value): number =>
    value.profile?.length ?? Number(weightOf(value) === 'D')
  const [longest] = prose.toSorted((a, b) => lengthOf(b) - lengthOf(a))
  const running = longest ?? (title?.values.length === 1 ? title.values[0] : undefined)
  return {
    fields: { A: heading, B: under('B'), C: under('C'), D: under('D') },
    language:
      (running && (await languageOf(db, table, running))) ?? (longest ? 'english' : 'simple'),
    isStored: table.rows > LARGE.rows || table.rows * characters > LARGE.characters,
    prose: longest,
  }
}

/** The language with the most stop words in the sampled text. */
async function languageOf(db: Queryable, table: Table, value: Value): Promise<string | undefined> {
  const found = await db.maybeOne<{ language: string }>(sql`
    WITH words AS (
      SELECT word FROM ${table.sample},
        regexp_split_to_table(lower(left(${sql.raw(sqlOf(value))}::text COLLATE "default", 300)), '[[:space:][:punct:]]+') AS word
      WHERE length(word) > 1 LIMIT 3000
    )
    SELECT cfgname::text AS language
    FROM pg_ts_config JOIN pg_ts_dict dictionary ON dictname = cfgname || '_stem',
      LATERAL (
        SELECT avg((cardinality(ts_lexize(dictionary.oid, word)) = 0)::int) AS share FROM words
      ) AS stops
    WHERE pg_ts_config_is_visible(pg_ts_config.oid) AND share > ${STOP_WORD_SHARE}
    ORDER BY share DESC, cfgname <> 'english', cfgname LIMIT 1`)
  return found?.language
}
