import type { Ranker } from '@qbe-kit/core'
import { findCorrection } from './correction.ts'
import { noticeRules } from './notices.ts'
import { toParts } from './snippets.ts'

/** Highlighting costs more than linearly in the number of texts. */
const MAX_HIGHLIGHTED = 10

/** For `fulltext`, and any helper that has its `headline`, `notices` or `spelling`. */
export const fulltextRanker: Ranker = {
  prepare(request) {
    const { name, field, values, context } = request
    const startedAt = performance.now()
    const snippet =
      values.length > 0
        ? field.definition.headline?.(values.slice(0, MAX_HIGHLIGHTED), context)
        : undefined
    const rules = noticeRules(request)
    return {
      columns: [...rules.conditions, ...(snippet ? [snippet] : [])],
      details:
        snippet &&
        ((rows) => rows.map((cells) => ({ snippets: { [name]: toParts(cells.at(-1)) } }))),
      async notices([first], { isUnexplained }) {
        const notices = await rules.read(first)
        return isUnexplained && notices.length === 0 ? findCorrection(request, startedAt) : notices
      },
    }
  },
}
