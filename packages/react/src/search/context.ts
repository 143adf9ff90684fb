import { createContext, use } from 'react'
import { useSetup } from '../form/context.ts'
import type { QbeSource } from '../form/types.ts'
import type { SearchMessages } from '../text/search-messages.ts'
import type { QbeSearchHandle } from './use-qbe-search.ts'

export const SearchContext = createContext<QbeSearchHandle | undefined>(undefined)

/** `<QbeSearch>` gives its form these too. */
export const useSearchMessages = (): SearchMessages => useSetup().messages as SearchMessages

/**
 * The search of the `<QbeSearch>` around this component.
 *
 * @example
 * ```tsx
 * import { useQbeSearchContext } from '@qbe-kit/react'
 *
 * export const Debug = () => <pre>{JSON.stringify(useQbeSearchContext().state)}</pre>
 * ```
 */
export function useQbeSearchContext<Registry = QbeSource, Row = unknown>(): QbeSearchHandle<
  Registry,
  Row
> {
  const search = use(SearchContext)
  if (!search) throw new Error('Put this part inside <QbeSearch>.')
  return search as unknown as QbeSearchHandle<Registry, Row>
}
