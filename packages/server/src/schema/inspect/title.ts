import { expressionOf, sqlOf, type Table, type Value } from './table.ts'
import { roleOf } from './text-role.ts'
import { ending, inWords, singular } from './words.ts'

/** What people call a row. */
export interface Title {
  /** A given and a family name, or one value. */
  readonly values: readonly Value[]
  readonly expression: string
  readonly sql: string
  /** Stands in where the first choice is null. */
  readonly fallback?: Value
}

const GIVEN = /^((first|given) ?name|forename|fname)$/
const FAMILY = /^((last|family) ?name|surname|lname)$/
/** From the best name for a row to the worst. */
const NAMES = [
  /^((display|full) ?)?name$/,
  /^(title|subject|headline|heading|label|caption|question)$/,
  /^(nombre|nom|nome|naam|namn|titel|titre|titulo|titolo|bezeichnung)$/,
  /^(user ?name|handle|login|nick ?name|file ?name)$/,
  /^(e ?mail|e ?mail address)$/,
  /^(number|no|code|sku|reference|ref|slug|key)$/,
]
const OTHER_NAME = ending('name | title')
const OF_ANOTHER = /^(ship|bill|contact|recipient|sender|author|first|last|middle|job)/

function single(value: Value): Title {
  return { values: [value], expression: expressionOf(value), sql: sqlOf(value) }
}

function person(given: Value, family: Value): Title {
  const parts = [given, family]
  const isWhole = parts.every(({ column, path }) => column.notNull && path.length === 0)
  // concat_ws is not immutable, and so could not be indexed.
  const joined = parts
    .map((part) => (isWhole ? sqlOf(part) : `coalesce(${sqlOf(part)}, '')`))
    .join(` || ' ' || `)
  const sql = isWhole ? joined : `nullif(trim(${joined}), '')`
  return { values: parts, expression: sql, sql }
}

/** A lookup table may name its rows in any way, so with `isTarget` its one text column will do. */
export function findTitle(table: Table, isTarget = false): Title | undefined {
  const own = `${singular(inWords(table.relation.name))} `
  const texts = table.values.filter(({ isText, profile }) => isText && (profile ?? !table.sampled))
  const named = (pattern: RegExp): Value | undefined =>
    texts.find(({ words }) => pattern.test(words.startsWith(own) ? words.slice(own.length) : words))
  const [given, family] = [named(GIVEN), named(FAMILY)]
  const names = texts.filter((value) => roleOf(value) === 'name')
  const candidates = [
    ...NAMES.map(named),
    texts.find(({ words }) => `${words} ` === own),
    names.find(({ words }) => OTHER_NAME.test(words) && !OF_ANOTHER.test(words)),
    isTarget ? texts.find(({ words }) => /^desc(ription)?$/.test(words)) : undefined,
    isTarget && table.columns.length <= 4 ? names[0] : undefined,
  ].filter((value) => value !== undefined)
  const [best] = candidates
  const title = given && family ? person(given, family) : best && single(best)
  if (!title || title.values.some(({ column }) => column.notNull)) return title

  // A user's name is often optional, and the email is not.
  const fallback = candidates.find(({ column, path }) => column.notNull && path.length === 0)
  if (!fallback) return title
  const sql = `coalesce(${title.sql}, ${sqlOf(fallback)})`
  return { ...title, expression: sql, sql, fallback }
}
