import type { Ranker, Ranking, RankRequest, SearchedText } from '@qbe-kit/core'
import type { Interpretation } from './interpretation.ts'
import { interpret } from './interpret/interpret.ts'
import { noticesOf } from './interpret/notices.ts'
import { relaxed } from './interpret/relax.ts'
import { markHits, textColumn } from './mark/mark-hits.ts'
import { readPin, writePin } from './pin.ts'
import { chooseTiers } from './rank/choose-tiers.ts'
import { scoreOf } from './rank/score.ts'
import { hasTiers, writeTiers, type TierChoice } from './rank/tiers.ts'

/** A ranking that also shows how it came about, for `qbe explain`. */
export interface TextRanking extends Ranking {
  readonly interpretation: Interpretation
}

/** For `textSearch`. */
export const textRanker = (text: SearchedText): Ranker => ({
  prepare: (request) => (request.values.length > 0 ? prepare(request, text) : {}),
})

async function prepare(request: RankRequest, text: SearchedText): Promise<TextRanking> {
  const pin = request.pin && readPin(request.pin)
  const interpretation = await interpret(request, text, pin)
  const { corrected, lexicon, path, weighted, context } = interpretation
  const query = interpretation.relaxed ? relaxed(corrected, lexicon) : corrected
  // The first page chooses the tiers, and later ones find them in their cursor.
  let choice: TierChoice = pin ?? { thresholds: [] }

  return {
    interpretation,
    where: (typed, { values }) =>
      values[0]?.path === path
        ? text.where(query, context)
        : text.where(text.parse(String(typed)), request.context),
    score: weighted && scoreOf(interpretation, weighted, context),
    async tiers(conditions) {
      if (!hasTiers(interpretation)) return []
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
    pin: weighted && (() => writePin(interpretation, choice)),
  }
}
