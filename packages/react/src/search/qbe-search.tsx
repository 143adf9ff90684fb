import { toModel, type QbeModel } from '@qbe-kit/core'
import { useCallback, useMemo, type ReactNode } from 'react'
import { findField, FIRST_ROW, keyOf } from '../draft/draft.ts'
import { richControl } from '../facets/choose.ts'
import { ReferenceNames } from '../facets/reference-names.tsx'
import { SetupContext } from '../form/context.ts'
import { FormElement, rootProps } from '../form/form-element.tsx'
import { useShallow } from '../form/identity.ts'
import type { QbeDisplayOptions, QbeSource } from '../form/types.ts'
import { useFormSetup } from '../form/use-qbe-form.ts'
import type { Enhance } from '../form/use-settings.ts'
import { SEARCH_MESSAGES, type SearchMessages } from '../text/search-messages.ts'
import { QueryBox } from './box/query-box.tsx'
import type { CheckedClient, CheckedOrder } from './checks.ts'
import type { QbeClient } from './client.ts'
import { NavigationContext, SearchContext } from './context.ts'
import type { QbeHitsProps } from './hits.tsx'
import { mainBox, SearchLayout, type LayoutProps } from './layout.tsx'
import type { SearchComponents } from './pager.tsx'
import { SourceContext } from './source.ts'
import type { QbeSearchOptions } from './types.ts'
import { useKeys } from './use-keys.ts'
import { useSearchSetup } from './use-qbe-search.ts'

interface CommonProps<Registry, Row, Client>
  extends QbeSearchOptions<Registry, Row, Client>, QbeDisplayOptions<Registry> {
  /** The pause, in milliseconds, after which typing searches. `false` waits for Enter. Default 150. */
  readonly debounce?: number | false
  /** Your own words for any of the strings. */
  readonly messages?: Partial<SearchMessages>
  /** Your design system's elements, and its pager, for every part. */
  readonly components?: Partial<SearchComponents>
  /** `false` makes the search box plain text, with no filters such as `stars:>3` and no list. */
  readonly queryLine?: boolean
  /** `false` leaves the `/` key to your page. */
  readonly shortcut?: boolean
  readonly className?: string
}

/** What {@link QbeSearch} takes: the default layout's props, or your own layout as children. */
export type QbeSearchProps<Registry = QbeSource, Row = unknown> = CommonProps<
  Registry,
  Row,
  QbeClient<Row>
> &
  (
    | (LayoutProps<NoInfer<Registry>, NoInfer<Row>> &
        QbeHitsProps<NoInfer<Row>> & { readonly children?: undefined })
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
export function QbeSearch<
  Registry extends QbeSource,
  Row,
  Client = unknown,
  Order extends string = string,
>(
  typed: CommonProps<
    Registry,
    Row,
    Client & CheckedClient<NoInfer<Registry>, Row, NoInfer<Client>>
  > &
    LayoutProps<NoInfer<Registry>, NoInfer<Row>, CheckedOrder<NoInfer<Registry>, Order>> & {
      readonly children?: ReactNode
    },
): ReactNode {
  const props = typed as unknown as QbeSearchProps
  const { debounce = 150, shortcut = true, queryLine = true } = props
  const [search, source, navigation] = useSearchSetup(props)
  const own = useShallow(props.messages)
  const messages = useMemo(() => ({ ...SEARCH_MESSAGES, ...own }), [own])
  const { fields } = toModel(props.qbe as QbeModel).describe()
  const main = mainBox(props.fields?.flatMap((name) => findField(fields, name) ?? []) ?? fields)
  const boxKey = keyOf(FIRST_ROW, main?.name ?? '')
  const enhance = useCallback<Enhance>(
    (field, key) => (queryLine && key === boxKey ? [QueryBox, 'one'] : richControl(field, key)),
    [queryLine, boxKey],
  )
  const setup = useFormSetup(
    {
      ...props,
      messages,
      prefix: navigation.prefix,
      timeZone: search.timeZone,
      debounce: debounce === false ? undefined : debounce,
      values: search.state,
      issues: search.issues,
      onSubmit: search.setState,
    },
    enhance,
  )
  const onKeyDown = useKeys(setup.id, setup.id + boxKey, shortcut)
  const hasOwnLayout = 'children' in props && !props.renderHit
  return (
    <SetupContext value={setup}>
      <SourceContext value={source}>
        <SearchContext value={search}>
          <NavigationContext value={navigation}>
            <div {...rootProps(setup, 'qbe-search', props.className)} onKeyDown={onKeyDown}>
              <ReferenceNames />
              {/* Inputs join this form by its id, so that a hit may hold forms and buttons of its own. */}
              <FormElement>
                <button type="submit" hidden />
              </FormElement>
              {hasOwnLayout ? props.children : <SearchLayout {...props} />}
            </div>
          </NavigationContext>
        </SearchContext>
      </SourceContext>
    </SetupContext>
  )
}
