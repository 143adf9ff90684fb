import { createContext, use, type Context } from 'react'
import { useSetup } from '../form/context.ts'
import type { QbeSource } from '../form/types.ts'
import type { SearchMessages } from '../text/search-messages.ts'
import type { Place, UrlState } from '../url/use-url-state.ts'
import type { Paging } from './paging.ts'
import type { QbeSearchResult } from './types.ts'

export const SearchContext: Context<QbeSearchResult | undefined> = createContext<
  QbeSearchResult | undefined
>(undefined)

/** What the parts need to move about in a search, beside its public handle. */
export interface Navigation extends Paging, Pick<UrlState, 'query' | 'hrefOf'> {
  readonly prefix: string
  /** Whether the hits on show belong to an earlier address. */
  readonly isStale: boolean
  readonly goTo: (place: Place) => void
}

export const NavigationContext: Context<Navigation | undefined> = createContext<
  Navigation | undefined
>(undefined)

export function useNavigation(): Navigation {
  const navigation = use(NavigationContext)
  if (!navigation) throw new Error('Put this part inside <QbeSearch>.')
  return navigation
}

/** `<QbeSearch>` gives its form these too. */
export const useSearchMessages = (): Required<SearchMessages> =>
  useSetup().messages as Required<SearchMessages>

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
export function useQbeSearchContext<Registry = QbeSource, Row = unknown>(): QbeSearchResult<
  Registry,
  Row
> {
  const search = use(SearchContext)
  if (!search) throw new Error('Put this part inside <QbeSearch>.')
  return search as unknown as QbeSearchResult<Registry, Row>
}
