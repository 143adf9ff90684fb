import { useEffect } from 'react'
import { useSetup } from '../form/context.ts'
import { useNavigation, useQbeSearchContext } from './context.ts'
import { focusHit, hitsOf, resultsOf } from './show-results.ts'

// A browser restores the scroll position before the hits have come, when the page is still short.

interface Spot {
  readonly top: number
  /** The hit that was opened from here. */
  readonly hit?: number
}

const STORAGE_KEY = 'qbe-kit spots'
const MAX_SPOTS = 30

let spots: Map<string, Spot> | undefined
/** From Back, Forward or a reload until the spot is restored, or the visitor does something else. */
let isReturning = false

function remembered(): Map<string, Spot> {
  if (spots) return spots
  const all = (spots = new Map<string, Spot>())
  const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[]
  isReturning = !!load && load.type !== 'navigate'
  // Some routers fire an event of their own for a link.
  addEventListener('popstate', ({ isTrusted }) => (isReturning = isTrusted))
  for (const type of ['pointerdown', 'keydown', 'wheel']) {
    addEventListener(type, () => (isReturning = false), { capture: true, passive: true })
  }
  try {
    const storage = sessionStorage
    addEventListener('pagehide', () =>
      storage.setItem(STORAGE_KEY, JSON.stringify([...all].slice(-MAX_SPOTS))),
    )
    const stored = JSON.parse(storage.getItem(STORAGE_KEY) ?? '[]') as [string, Spot][]
    for (const entry of stored) all.set(...entry)
  } catch {
    // Where storage is refused, spots last until the page is left.
  }
  return all
}

/** After Back or a reload, the page is scrolled as it was, and the hit that was opened has the focus. */
export function useReturn(): void {
  const { id } = useSetup()
  const { query, prefix, isStale, hrefOf } = useNavigation()
  const isReady = !!useQbeSearchContext().hits && !isStale && hrefOf({}) !== undefined
  useEffect(() => {
    const all = remembered()
    if (!isReady) return
    const { pathname } = location
    const key = `${pathname} ${prefix} ${query}`
    function save(hit = all.get(key)?.hit): void {
      if (isReturning || location.pathname !== pathname) return
      all.delete(key)
      all.set(key, { top: scrollY, hit })
    }
    const frame = requestAnimationFrame(() => {
      const spot = isReturning ? all.get(key) : undefined
      isReturning = false
      if (spot) {
        focusHit(hitsOf(id)[spot.hit ?? -1], false)
        scrollTo({ top: spot.top, behavior: 'instant' })
      }
      save(-1)
    })
    const results = resultsOf(id)
    const onScroll = (): void => save()
    const onClick = ({ target }: Event): void =>
      save(hitsOf(id).findIndex((hit) => hit.contains(target as Node)))
    addEventListener('scroll', onScroll)
    results?.addEventListener('click', onClick)
    return () => {
      cancelAnimationFrame(frame)
      removeEventListener('scroll', onScroll)
      results?.removeEventListener('click', onClick)
    }
  }, [id, prefix, query, isReady])
}
