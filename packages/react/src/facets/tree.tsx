import type { Primitive } from '@qbe-kit/core'
import type { ReactNode } from 'react'
import { IMMEDIATE, type ControlProps } from '../controls/types.ts'
import { useSetup, type Setup } from '../form/context.ts'
import { useBrowserValue } from '../form/use-browser-value.ts'
import { useSearchMessages } from '../search/context.ts'
import { useListing } from './listing.tsx'
import { isChildOf, trailOf } from './path.ts'
import { SuggestControl } from './suggest.tsx'

/** Breadcrumbs down to the chosen path, then its children with their counts. */
export function TreeControl(props: ControlProps): ReactNode {
  const { field, onChange, labelId, inputProps } = props
  const { delimiter = '/' } = field
  const messages = useSearchMessages()
  const setup = useSetup()
  const isLive = useBrowserValue(() => true, false)
  const chosen = String((props.value as Primitive | undefined) ?? '')
  const { values, countOf, footer, isStale, isEmpty } = useListing(field.name, [])
  const trail = trailOf(chosen, delimiter)
  const crumbs = trail[0] ? [{ name: messages.allPaths, path: '' }, ...trail] : []
  // While the next level loads, the last one's children would pass for this one's.
  const children = values.map(String).filter((path) => isChildOf(path, chosen, delimiter))
  const button = (path: string, name: string, after?: ReactNode): ReactNode => {
    const shared = {
      className: 'qbe-branch',
      'aria-current': path === trail.at(-1)?.path || undefined,
      children: (
        <>
          <bdi>{(path && messages.value(path, field)) || name}</bdi> {after}
        </>
      ),
    }
    // Until scripts run, and where they never do, a link does the button's job.
    if (!isLive) return <a {...shared} href={linkTo(setup, field.name, path)} />
    return (
      <button {...shared} type="button" onClick={() => onChange(path || undefined, IMMEDIATE)} />
    )
  }
  return (
    <div className="qbe-facet qbe-tree" role="group" aria-labelledby={labelId} data-stale={isStale}>
      {field.suggest ? (
        <SuggestControl {...props} />
      ) : (
        <input type="hidden" name={inputProps.name} form={inputProps.form} value={chosen} />
      )}
      {crumbs[0] && (
        <ol className="qbe-crumbs">
          {crumbs.map(({ name, path }) => (
            <li key={path}>{button(path, name)}</li>
          ))}
        </ol>
      )}
      <ul className="qbe-branches">
        {children.map((path) => (
          <li key={path}>
            {button(path, trailOf(path, delimiter).at(-1)?.name ?? path, countOf(path))}
          </li>
        ))}
      </ul>
      {isEmpty && !crumbs[0] && <p className="qbe-hint">{messages.noValues}</p>}
      {footer}
    </div>
  )
}

function linkTo({ store, model, prefix }: Setup, name: string, path: string): string {
  const { criteria, orderBy } = store.check()
  const state = model.check({ criteria: { ...criteria, [name]: path }, orderBy })
  return `?${model.toSearchParams(state, { prefix }).toString()}`
}
