import type { HelperContext, SearchedText } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import { FEW_WORDS, isStopWord, longestBranch } from '../interpret/relax.ts'
import type { Interpretation, WeightedTerm } from '../interpretation.ts'
import { allOf, anyOf, lexeme, phrases, startOf, tsquery } from '../tsquery.ts'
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
  /** For a row with an emoji that was typed, where no lexeme finds it. */
  emoji: 2,
}
/** What a completion, correction or synonym is worth, beside the word as typed. */
export const OTHER_FORM = 0.7
/** The impact of a word that a referred row has. */
const REFERRED = 0.8
/** A long text is ranked by its most telling words. */
const MAX_TERMS = 32
/** More terms than this are a question, whose rare words do say what it is about. */
const SHORT_QUERY = 4
const MAX_PAIRS = 16
/** What another word of the same stem is worth, or the same letters with other accents. */
const SAME_STEM = 0.75
/** In a longer query the words stand for their topics, whatever their endings. */
const MOST_WORDS_AS_WRITTEN = 3
/** Accents are looked for in so many characters of each field. */
const ACCENTS_READ = 20_000

const number = (value: number): Fragment => sql`${value}::float8`
const has = (query: string, vector = sql`qbe_vector`): Fragment =>
  sql`${vector} @@ ${tsquery(query)}`
const bonus = (condition: Fragment, value: number): Fragment =>
  sql`CASE WHEN ${condition} THEN ${number(value)} ELSE 0 END`

/** One term's share of a score. The shares add up to 1. */
export interface Share extends WeightedTerm {
  readonly share: { readonly asTyped: number; readonly anyForm: number }
}

export function sharesOf({ relaxed }: Interpretation, weighted: readonly WeightedTerm[]): Share[] {
  // Each of a few words was meant, and the rarest of a query that no row answers is often the wrong one.
  const isLevelled = relaxed !== undefined && weighted.length <= SHORT_QUERY
  // A word that is typed again counts for more, with diminishing returns, as in BM25.
  const worth = ({ times, idf }: WeightedTerm): number =>
    ((3 * times) / (2 + times)) * (isLevelled ? Math.sqrt(idf.anyForm) : idf.anyForm)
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
  const terms = sharesOf(interpretation, weighted)
  const titles = titlesOf(interpretation)
  const refersTo = referredRows(interpretation, weighted, context).tests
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
    const written =
      terms.length <= MOST_WORDS_AS_WRITTEN ? isWritten(interpretation, term) : undefined
    const weighed = written
      ? sql`(${own} * CASE WHEN ${written} THEN 1 ELSE ${number(SAME_STEM)} END)`
      : own
    const referred = refersTo.map((test) => bonus(test(tsquery(anyForm)), share.asTyped * REFERRED))
    return referred.length > 0 ? sql`greatest(${sql.list([weighed, ...referred])})` : weighed
  }

  const parts = terms.map((term): [string, Fragment] => [term.term.words.join(' '), wordPart(term)])
  const near = nearness(interpretation, terms)
  if (near.length > 0) parts.push(['near words', sql` + `.join(near)])

  const emoji = text.wordsTable
    ? []
    : text.analysis.findEmoji(interpretation.typed).slice(0, FEW_WORDS)
  for (const { text: picture } of emoji)
    parts.push([picture, bonus(sql`strpos(${openingsOf(text)}, ${picture}) > 0`, BONUS.emoji)])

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
    sql.any(isTyped(term), ...refersTo.map((test) => test(tsquery(term.asTyped))))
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

const referredRows = (
  { text }: Interpretation,
  weighted: readonly WeightedTerm[],
  context: HelperContext,
): ReturnType<SearchedText['referredRows']> =>
  text.referredRows(tsquery(anyOf(weighted.map(({ anyForm }) => anyForm))), context)

const openingsOf = ({ fields }: SearchedText): Fragment =>
  sql`(concat_ws(' ', ${sql.list(fields.map((field) => sql`left(${field}::text, ${ACCENTS_READ})`))}) COLLATE "und-x-icu")`

/** The row has the word as it was typed. Undefined if it has no other form to tell apart. */
function isWritten(
  { text, lexicon }: Interpretation,
  { term, isShort, start }: Share,
): Fragment | undefined {
  const { fold, asWritten } = text.analysis
  const word = term.words.join()
  if (!/^[\p{L}\p{M}]+$/u.test(word) || isShort || term.completes === 'star') return undefined
  // Lexemes have no accents, so only the text can tell.
  if (fold(word) !== word)
    return sql`normalize(lower(${openingsOf(text)})) ~ ${`\\m${word}${start ? '' : '\\M'}`}`
  if (text.language.inline() === "'simple'" || lexicon.isStopWord(word)) return undefined
  const itself = lexicon.root(word) === word ? asWritten(word) : lexeme(word)
  // A row that only completes the word, or has its synonym, is weighed down already.
  return has(
    anyOf([itself, phrases(term.spellings, lexicon), `!${phrases([term.words], lexicon)}`]),
  )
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
export function overRow(
  value: Fragment,
  interpretation: Interpretation,
  context: HelperContext,
): Fragment {
  const { expression } = context
  const others = referredRows(interpretation, interpretation.weighted ?? [], context)
  const unpacked = plannedAlone(sql`SELECT ts_delete(${expression}, '') AS qbe_vector`)
  const row = plannedAlone(sql`
    SELECT qbe_vector, ts_filter(qbe_vector, '{a}') AS qbe_title,
      length(ts_filter(qbe_vector, '{a,b,c,d}')) AS qbe_length
    FROM ${unpacked} AS qbe_unpacked`)
  return sql`(${others.with}SELECT ${value} FROM ${row} AS qbe_row)`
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
  if (!relaxed) return overRow(score, interpretation, context)
  const unpacked = { ...context, expression: sql`qbe_vector` }
  const wanted =
    weighted.length <= FEW_WORDS
      ? weighted.map(({ term }) => term)
      : [longestBranch(corrected, lexicon)]
  const held = wanted.map((query) => sql`((${text.test(query, unpacked)}) IS TRUE)::int`)
  return overRow(sql`${sql` + `.join(held)} + 1 - 1 / (1 + ${score})`, interpretation, context)
}
