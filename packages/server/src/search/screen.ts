import type { Field, ScreenResult } from '@qbe-kit/core'
import type { Call } from './call/call.ts'
import { isDatabase } from './call/connection.ts'
import { fieldsWith, readField, readLimit, type Input } from './call/input.ts'
import { refuseInput } from './call/refuse-input.ts'
import { countScreen, DEFAULT_VALUES, type ScreenCounts } from './counting/facets.ts'
import { find, type Paging } from './find/find.ts'
import type { CallOptions, ScreenInput, Search } from './search.ts'
import type { Settings } from './settings.ts'

/** Which facets a screen wants, and how many values of each. */
export interface WantedFacets {
  readonly fields: readonly Field[]
  readonly limit: number
}

export function readWantedFacets(settings: Settings, input: Input): WantedFacets {
  const names = input.facets ?? fieldsWith(settings, 'facet').map(({ about }) => about.name)
  if (!Array.isArray(names))
    refuseInput(['facets'], 'invalid_type', 'Expected a list of helper names.')
  return {
    fields: [
      ...new Set(names.map((name, at) => readField(settings, 'facet', name, ['facets', at]))),
    ],
    limit: readLimit(settings, input, DEFAULT_VALUES, 'facetLimit'),
  }
}

export async function screen(
  call: Call,
  paging: Paging,
  { fields, limit }: WantedFacets,
): Promise<ScreenResult> {
  const counting = (): Promise<ScreenCounts> => countScreen(call, fields, limit)
  // A pool runs the two side by side; one connection takes them in turn.
  if (!isDatabase(call.db)) return { page: await find(call, paging), ...(await counting()) }
  const running = [find(call, paging), counting()] as const
  // Neither may outlive the call, whose time limit is what stops it.
  await Promise.allSettled(running)
  const [page, counts] = await Promise.all(running)
  return { page, ...counts }
}

/** For a search whose calls are an app's own, so that a screen gets round none of them. */
export async function screenInParts(
  search: Search,
  input: ScreenInput | undefined,
  ...rest: [context?: unknown, options?: CallOptions]
): Promise<ScreenResult> {
  const { facets: names, facetLimit: limit, ...paged } = input ?? {}
  const shared = { criteria: paged.criteria, timeZone: paged.timeZone }
  const [page, count, facets] = await Promise.all([
    search.find(paged, ...rest),
    search.count(shared, ...rest),
    search.facets({ ...shared, names, limit }, ...rest),
  ])
  return { page, count, facets }
}
