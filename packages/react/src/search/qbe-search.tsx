import { useMemo, type ReactNode } from 'react'
import { richControl } from '../facets/choose.ts'
import { SetupContext } from '../form/context.ts'
import { FormElement, rootProps } from '../form/form-element.tsx'
import type { QbeDisplayOptions, QbeSource } from '../form/types.ts'
import { useFormSetup } from '../form/use-qbe-form.ts'
import { useShallow } from '../form/identity.ts'
import { SEARCH_MESSAGES, type SearchMessages } from '../text/search-messages.ts'
import { SearchContext } from './context.ts'
import type { QbeHitsProps } from './hits.tsx'
import { SearchLayout } from './layout.tsx'
import { SourceContext } from './source.ts'
import { useSearchSetup, type QbeSearchOptions } from './use-qbe-search.ts'

interface CommonProps<Registry, Row>
  extends QbeSearchOptions<Registry, Row>, QbeDisplayOptions<Registry> {
  /** The pause, in milliseconds, after which typing searches. `false` waits for Enter. Default 150. */
  readonly debounce?: number | false
  /** Your own words for any of the strings. */
  readonly messages?: Partial<SearchMessages>
  readonly className?: string
}

/** What the default layout takes. */
export interface LayoutProps<Row> extends QbeHitsProps<Row> {
  /** Goes beside the count and the sort. It can call `useQbeSearchContext`. */
  readonly toolbar?: ReactNode
  /** The orders on offer, written as in a URL. Default: all that the fields have. */
  readonly orders?: readonly string[]
}

/** What {@link QbeSearch} takes: `renderHit` for the default layout, or your own as children. */
export type QbeSearchProps<Registry = QbeSource, Row = unknown> = CommonProps<Registry, Row> &
  (
    | (LayoutProps<NoInfer<Row>> & { readonly children?: undefined })
    | { readonly children: ReactNode; readonly renderHit?: undefined }
  )

/**
 * A whole search page: the form with facets and suggestions, the hits, the count and the pages,
 * with its state in the URL. It uses your `QueryClientProvider` if you have one.
 *
 * @example
 * ```tsx
 * import type { QbeDescription } from '@qbe-kit/core'
 * import { QbeSearch, type QbeClient } from '@qbe-kit/react'
 *
 * declare const pages: QbeDescription
 * declare const trpc: { pages: QbeClient<{ title: string }> }
 * export const page = <QbeSearch qbe={pages} client={trpc.pages} renderHit={(hit) => <h3>{hit.row.title}</h3>} />
 * ```
 */
export function QbeSearch<Registry extends QbeSource, Row>(
  typed: QbeSearchProps<Registry, Row>,
): ReactNode {
  const props = typed as unknown as QbeSearchProps
  const { debounce = 150 } = props
  const [search, source] = useSearchSetup(props)
  const own = useShallow(props.messages)
  const messages = useMemo(() => ({ ...SEARCH_MESSAGES, ...own }), [own])
  const setup = useFormSetup(
    {
      ...props,
      messages,
      debounce: debounce === false ? undefined : debounce,
      values: search.state,
      issues: search.issues,
      onSubmit: search.setState,
    },
    richControl,
  )
  return (
    <SetupContext value={setup}>
      <SourceContext value={source}>
        <SearchContext value={search}>
          <div {...rootProps(setup, 'qbe-search', props.className)}>
            {/* Inputs join this form by its id, so that a hit may hold forms and buttons of its own. */}
            <FormElement>
              <button type="submit" hidden />
            </FormElement>
            {props.renderHit ? <SearchLayout {...props} /> : props.children}
          </div>
        </SearchContext>
      </SourceContext>
    </SetupContext>
  )
}
