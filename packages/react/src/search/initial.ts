import type { AnyCriteria, LoadedSearch, OrderOf, QbeModel } from '@qbe-kit/core'
import type { CallName } from './client.ts'

/** What a server fetched for one kind of call. */
export interface Seed {
  readonly data: unknown
  /** When the browser first saw it. The server's clock may differ. */
  readonly at: number
  /** Whether it answers this very question. Otherwise it only stands in while that loads. */
  readonly fits: boolean
}

export interface Question {
  readonly criteria?: AnyCriteria
  readonly orderBy?: OrderOf
  readonly limit?: number
  readonly cursor?: string
  readonly page?: number
  readonly more?: number
  readonly names?: readonly string[]
}

export type Seeds = (name: CallName, input: Question, timeZone: string) => Seed | undefined

const FACET_LIMIT = 10
const HAS_DATE = /"(\d{4}-\d\d-\d\d|today|now)/

/** A router hands the same answers back after Back, and they are no newer for that. */
const firstSeen = new WeakMap<object, number>()

export function seedsOf(model: QbeModel, initial: LoadedSearch | undefined): Seeds {
  if (!initial?.answers) return () => undefined
  const { input: asked, answers } = initial
  const at = firstSeen.get(initial) ?? Date.now()
  firstSeen.set(initial, at)

  /** The same for a search before and after it has been through the form. */
  function identify(search: Question): string {
    const params = model.toSearchParams(model.check(search))
    params.sort()
    return JSON.stringify([
      params.toString(),
      search.limit,
      search.cursor,
      search.page,
      search.more,
    ])
  }
  const ofPage = identify({ ...asked, limit: initial.limit })
  const ofRows = identify({ criteria: asked.criteria })

  return (name, input, timeZone) => {
    if (name === 'suggest') return undefined
    const data = name === 'find' ? answers.page : answers[name]
    const isSame =
      name === 'find'
        ? identify(input) === ofPage
        : identify({ criteria: input.criteria }) === ofRows
    const isCovered =
      name !== 'facets' ||
      (input.limit === FACET_LIMIT && !!input.names?.every((one) => one in answers.facets))
    const isInZone =
      timeZone === (initial.timeZone ?? 'UTC') ||
      !HAS_DATE.test(JSON.stringify([asked.criteria, name === 'facets' && data]))
    return { data, at, fits: isSame && isCovered && isInZone }
  }
}
