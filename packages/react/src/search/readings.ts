import type { AnyCriteria, FindResult, QbeModel } from '@qbe-kit/core'
import { contentOf } from '../form/identity.ts'

interface Question {
  readonly criteria?: AnyCriteria
}

/**
 * How the server read the typed text of the latest hits. The count and the facets wait for it and send
 * it along, so the text is interpreted once, and a keystroke that is superseded is never counted.
 */
export interface Readings {
  readonly expect: (question: Question, page: Promise<FindResult>) => void
  readonly of: (question: Question) => Promise<string | undefined> | undefined
}

export function readingsOf(model: QbeModel): Readings {
  const texts = model.describe().fields.filter(({ weighsWords }) => weighsWords)
  let latest: { criteria: unknown; reading: Promise<string | undefined> } | undefined
  return {
    expect({ criteria = {} }, page) {
      if (!texts.some(({ name }) => criteria[name])) return
      latest = {
        criteria: contentOf(criteria),
        reading: page.then(
          ({ reading }) => reading,
          () => undefined,
        ),
      }
    },
    of: ({ criteria }) => (latest?.criteria === contentOf(criteria) ? latest.reading : undefined),
  }
}
