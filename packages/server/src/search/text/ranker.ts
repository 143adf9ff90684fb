import type {
  IndexSample,
  Ranker,
  Ranking,
  RankRequest,
  SearchedText,
  TextQuery,
} from '@qbe-kit/core'
import type { Interpretation } from './interpretation.ts'
import { interpret } from './interpret/interpret.ts'
import { noticesOf } from './interpret/notices.ts'
import { relaxed } from './interpret/relax.ts'
import { markHits, textColumn } from './mark/mark-hits.ts'
import { readPin, writePin } from './pin.ts'
import { chooseTiers } from './rank/choose-tiers.ts'
import { scoreOf } from './rank/score.ts'
import { hasTiers, writeTiers, type TierChoice } from './rank/tiers.ts'
import { sql, type Fragment } from '@qbe-kit/sql'
import { withoutIndex } from '../planner/steering.ts'
import { sampleLexeme } from './table-lexemes.ts'
import { tsquery, lexeme } from './tsquery.ts'

/** A ranking that also shows how it came about, for `qbe explain`. */
export interface TextRanking extends Ranking {
  readonly interpretation: Interpretation
}

/** For `textSearch`. */
export const textRanker = (text: SearchedText): Ranker => ({
  prepare: (request) => (request.values.length > 0 ? prepare(request, text) : {}),
})

async function prepare(request: RankRequest, text: SearchedText): Promise<TextRanking> {
  const pin = request.pin && readPin(request.values, request.pin)
  const interpretation = await interpret(request, text, pin)
  const { corrected, lexicon, path, weighted, context } = interpretation
  const query = interpretation.relaxed ? relaxed(corrected, lexicon) : corrected
  // The first page chooses the tiers, and later ones find them in their cursor.
  let choice: TierChoice = pin ?? { thresholds: [] }

  return {
    interpretation,
    where: (typed, at) =>
      at === path
        ? text.where(query, context)
        : text.where(text.parse(String(typed)), request.context),
    score: weighted && scoreOf(interpretation, weighted, context),
    async tiers({ own, others }) {
      if (!hasTiers(interpretation)) return []
      // A look-up in another table would be done whole, for the sake of a few rows.
      const conditions = {
        own: text.wordsTable ? text.test(query, context) : withoutIndex(own),
        others,
      }
      if (!pin) choice = await chooseTiers(request, interpretation, conditions)
      return writeTiers(request, interpretation, conditions, choice)
    },
    columns: [textColumn(text)],
    details: (rows) =>
      markHits(
        request,
        interpretation,
        rows.map(([strings]) => strings),
      ),
    notices: () => noticesOf(interpretation),
    sample: sampleOf(request, interpretation, query),
    pin: () => writePin(request.values, interpretation, choice),
  }
}

/** In a table of words, the rows of each sample have a lexeme that the index joins to the query's. */
function sampleOf(
  { key }: RankRequest,
  { text, path, expected, context }: Interpretation,
  query: TextQuery,
): IndexSample | undefined {
  const { wordsTable: words, referred } = text
  if (!words || referred.length > 0 || !path || expected === undefined) return undefined
  // As a join, the planner would sooner read the whole table than fetch a few thousand rows by key.
  const has = (wanted: Fragment): Fragment =>
    key.length > 1
      ? text.has(wanted, context)
      : sql`${key[0]} = ANY(ARRAY(SELECT ${words.keyColumns[0]} FROM ${words.view} WHERE qbe_words @@ ${wanted}))`

  function where(share: number): Fragment {
    if (share === 1) return text.whereBy(query, context, has)
    const sampled = tsquery(lexeme(sampleLexeme(share)))
    const lookUps: Fragment[] = []
    const narrowed = text.whereBy(query, context, (wanted) => {
      lookUps.push(wanted)
      return has(sql`(${wanted} && ${sampled})`)
    })
    return lookUps.length > 0 ? narrowed : sql.all(has(sampled), narrowed)
  }
  return { expected, where }
}
