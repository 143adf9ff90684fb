import type { HelperContext } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { FEW_WORDS, isStopWord, longestBranch } from '../interpret/relax.ts'
import type { Interpretation, WeightedTerm } from '../interpretation.ts'
import { allOf, anyOf, lexeme, startOf, tsquery } from '../tsquery.ts'
import { titlesOf } from './titles.ts'
import { plannedAlone } from '../../planner/steering.ts'

/** The words give a row at most 1.25. These come on top, and the large ones therefore decide. */
const BONUS = {
  title: 10,
  nearTitle: 5,
  asTyped: 1.5,
  /** A little less, so `newt` gives "Crested newt", then "Newton", then rows that mention newts. */
  titleStart: 1.3,
  /** After a whole word, the start of a title is no coincidence. */
  narrowTitleStart: 1,
  near: 0.15,
  stopWordInTitle: 0.1,
}
/** What a completion, correction or synonym is worth, beside the word as typed. */
export const OTHER_FORM = 0.7
/** The impact of a word that a referred row has. */
const REFERRED = 0.8
/** A long text is ranked by its most telling words. */
const MAX_TERMS = 32
const MAX_PAIRS = 16

const number = (value: number): Fragment => sql`${value}::float8`
const has = (query: string, vector = sql`qbe_vector`): Fragment =>
  sql`${vector} @@ ${tsquery(query)}`
const bonus = (condition: Fragment, value: number): Fragment =>
  sql`CASE WHEN ${condition} THEN ${number(value)} ELSE 0 END`

/** One term's share of a score. The shares add up to 1. */
export interface Share extends WeightedTerm {
  readonly share: { readonly asTyped: number; readonly anyForm: number }
}

export function sharesOf(weighted: readonly WeightedTerm[]): Share[] {
  // A word that is typed again counts for more, with diminishing returns, as in BM25.
  const worth = ({ times, idf }: WeightedTerm): number => ((3 * times) / (2 + times)) * idf.anyForm
  const chosen = new Set(weighted.toSorted((a, b) => worth(b) - worth(a)).slice(0, MAX_TERMS))
  const total = [...chosen].reduce((sum, term) => sum + worth(term), 0)
  return weighted
    .filter((term) => chosen.has(term))
    .map((term) => {
      const anyForm = worth(term) / total
      return { ...term, share: { asTyped: anyForm, anyForm: anyForm * OTHER_FORM } }
    })
}

/** A last word of one or two letters is hardly a word yet, so it does not go before its completions. */
export const prefersTyped = ({ asTyped, anyForm, isShort }: WeightedTerm): boolean =>
  asTyped !== anyForm && !isShort

/** The parts of a score, by name, over the columns that {@link overRow} gives. */
export function scoreParts(
  interpretation: Interpretation,
  weighted: readonly WeightedTerm[],
  context: HelperContext,
): [name: string, value: Fragment][] {
  const { text, lexicon } = interpretation
  const terms = sharesOf(weighted)
  const titles = titlesOf(interpretation)
  const impactOf = (query: string, inBody = query): Fragment =>
    text.analysis.impact({
      inTitle: sql`(CASE WHEN ${has(query, sql`qbe_title`)} THEN ts_rank_cd('{1,1,1,1}', qbe_title, ${tsquery(query)}) ELSE 0 END)`,
      elsewhere: sql`4 * ts_rank_cd('{0.25,0.5,0.75,0}', qbe_vector, ${tsquery(inBody)})`,
      titleLength: sql`length(qbe_title)`,
      length: sql`qbe_length`,
    })

  const last = terms.find(({ start }) => start !== undefined)
  const startsTitle = titles.start ? has(startOf(titles.start)) : sql`FALSE`
  /** "Cartography" is a completion of `cart`, though its text may well mention carts. */
  const isTyped = (term: Share): Fragment =>
    term === last
      ? sql`${has(term.asTyped)} AND (${has(term.asTyped, sql`qbe_title`)} OR NOT ${startsTitle})`
      : has(term.asTyped)

  function wordPart(term: Share): Fragment {
    const { share, asTyped, anyForm } = term
    const inBody = term.isShort && text.title ? term.whole : anyForm
    const own = prefersTyped(term)
      ? sql`CASE WHEN ${isTyped(term)} THEN ${number(share.asTyped)} * ${impactOf(asTyped)}
          WHEN ${has(anyForm)} THEN ${number(share.anyForm)} * ${impactOf(anyForm)} ELSE 0 END`
      : sql`CASE WHEN ${has(anyForm)} THEN ${number(share.asTyped)} * ${impactOf(anyForm, inBody)} ELSE 0 END`
    const referred = text.referred.map(({ own: column, reaching }) =>
      bonus(sql`${column} IN (${reaching(tsquery(anyForm), context)})`, share.asTyped * REFERRED),
    )
    return referred.length > 0 ? sql`greatest(${sql.list([own, ...referred])})` : own
  }

  const parts = terms.map((term): [string, Fragment] => [term.term.words.join(' '), wordPart(term)])
  const near = nearness(interpretation, terms)
  if (near.length > 0) parts.push(['near words', sql` + `.join(near)])

  const stopWords = text.analysis
    .wantedTerms(interpretation.corrected)
    .filter((term) => isStopWord(term, lexicon) && terms.every((other) => other.term !== term))
  if (stopWords.length > 0 && terms.length <= FEW_WORDS) {
    const written = stopWords.map(({ words }) => lexeme(lexicon.root(words.join())))
    const all = allOf([...written, ...terms.map(({ anyForm }) => anyForm)])
    parts.push(['stop words in title', bonus(has(all, sql`qbe_title`), BONUS.stopWordInTitle)])
  }
  const doubtful = terms.filter(prefersTyped)
  const typedPart = (term: Share): Fragment =>
    sql.any(
      isTyped(term),
      ...text.referred.map(
        ({ own, reaching }) => sql`${own} IN (${reaching(tsquery(term.asTyped), context)})`,
      ),
    )
  const isAllTyped =
    doubtful.length > 0 && !interpretation.relaxed && interpretation.corrected.kind !== 'any'
      ? sql.all(doubtful.map(typedPart))
      : sql`FALSE`
  parts.push([
    'as typed or title start',
    sql`CASE WHEN ${isAllTyped} THEN ${number(BONUS.asTyped)} ELSE ${bonus(startsTitle, BONUS.titleStart)} END`,
  ])
  if (titles.narrowStart)
    parts.push(['title start', bonus(has(titles.narrowStart), BONUS.narrowTitleStart)])
  const nearTitle = bonus(
    sql.any(has(anyOf(titles.near.map(lexeme))), titles.isSameStemmed),
    BONUS.nearTitle,
  )
  parts.push([
    'exact title',
    sql`CASE WHEN ${has(lexeme(titles.exact))} THEN ${number(BONUS.title)} ELSE ${nearTitle} END`,
  ])
  return parts
}

/** Each two words that follow each other in the query gain by standing near each other in the row. */
function nearness({ lexicon }: Interpretation, terms: readonly Share[]): Fragment[] {
  const lexemeOf = ({ term, start }: Share): string => {
    const [word = ''] = term.alternatives.at(-1) ?? term.words
    return start ? startOf(lexicon.root(word)) : lexeme(lexicon.root(word))
  }
  return terms
    .flatMap((second, at) => {
      const first = terms[at - 1]
      if (!first) return []
      const [a, b] = [lexemeOf(first), lexemeOf(second)]
      const worth = BONUS.near * Math.min(first.share.asTyped, second.share.asTyped)
      // ts_rank gives nearly 1 for words within a few of each other, and nearly 0 beyond a dozen.
      const within = sql`ts_rank('{1,1,1,1}', qbe_vector, ${tsquery(`${a}&${b}`)})`
      return [sql`${number(worth)} * (${within} + (${has(`${a}<->${b}`)})::int)`]
    })
    .slice(0, MAX_PAIRS)
}

/** A subquery on one row. Deleting nothing unpacks its vector once for all the words. */
export function overRow(value: Fragment, { expression }: HelperContext): Fragment {
  const unpacked = plannedAlone(sql`SELECT ts_delete(${expression}, '') AS qbe_vector`)
  const row = plannedAlone(sql`
    SELECT qbe_vector, ts_filter(qbe_vector, '{a}') AS qbe_title,
      length(ts_filter(qbe_vector, '{a,b,c,d}')) AS qbe_length
    FROM ${unpacked} AS qbe_unpacked`)
  return sql`(SELECT ${value} FROM ${row} AS qbe_row)`
}

/** In a relaxed search, the whole number says how much of the query a row has. */
export function scoreOf(
  interpretation: Interpretation,
  weighted: readonly WeightedTerm[],
  context: HelperContext,
): Fragment {
  const { text, corrected, relaxed, lexicon } = interpretation
  const sum = sql`(${sql` + `.join(scoreParts(interpretation, weighted, context).map(([, part]) => part))})`
  const score = text.boost ? sql`${sum} * greatest(coalesce(${text.boost}::float8, 1), 0)` : sum
  if (!relaxed) return overRow(score, context)
  const unpacked = { ...context, expression: sql`qbe_vector` }
  const wanted =
    weighted.length <= FEW_WORDS
      ? weighted.map(({ term }) => term)
      : [longestBranch(corrected, lexicon)]
  const held = wanted.map((query) => sql`((${text.where(query, unpacked)}) IS TRUE)::int`)
  return overRow(sql`${sql` + `.join(held)} + 1 - 1 / (1 + ${score})`, context)
}
