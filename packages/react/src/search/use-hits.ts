import type { FindResult, SearchState } from '@qbe-kit/core'
import type { Place } from '../url/use-url-state.ts'
import { ask, useAnswer, type Answer, type Source } from './source.ts'

/** A list that has grown longer is cut to this many pages when it is fetched anew. */
const MAX_CALLS = 50

/** The hits at a place. A list that grows is one answer, so it is refreshed as a whole. */
export function useHits(
  source: Source,
  { criteria, orderBy }: SearchState,
  limit: number | undefined,
  { cursor, page, more }: Place,
): Answer<FindResult> {
  const search = { criteria, orderBy, limit }
  const first = cursor ? { ...search, cursor } : page ? { ...search, page } : search
  const withMore = (count = 0): object => (count > 0 ? { ...first, more: count } : first)

  async function fetch(signal: AbortSignal): Promise<FindResult> {
    const [own, shorter] = [0, 1].map((less) =>
      source.cache.getQueryState<FindResult>(source.keyOf('find', withMore((more ?? 0) - less))),
    )
    const base = more && !own?.data && !shorter?.isInvalidated ? shorter?.data : undefined
    let list = base ?? (await ask(source, 'find', first, signal))
    for (
      let left = base ? 1 : Math.min(more ?? 0, MAX_CALLS);
      left > 0 && list.nextCursor;
      left--
    ) {
      const next = await ask(source, 'find', { ...search, cursor: list.nextCursor }, signal)
      list = { ...list, hits: [...list.hits, ...next.hits], nextCursor: next.nextCursor }
    }
    return list
  }
  return useAnswer(source, 'find', source.isKnown ? withMore(more) : undefined, fetch)
}
