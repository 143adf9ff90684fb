import { useQbeSearchContext } from '@qbe-kit/react'
import type { pages } from '../pages.ts'

/** What the search box has searched for. */
export function useSearchedText(): string {
  const { text } = useQbeSearchContext<typeof pages>().state.criteria
  return typeof text === 'string' ? text : ''
}
