import type { ComponentProps, CompositionEvent, ReactNode } from 'react'
import { FIRST_ROW, isBlank } from '../draft/draft.ts'
import { fromDraft } from '../draft/from-draft.ts'
import { awaitsConversion } from './composition.ts'
import { useSetup, useStore, type Setup } from './context.ts'
import { keepFocus } from './keep-focus.ts'

/** For the outermost element, which hears the events of every input. */
export function rootProps(
  { store, locale }: Setup,
  ...classNames: (string | undefined)[]
): Pick<ComponentProps<'div'>, 'className'> & {
  ref: typeof keepFocus
  onCompositionStart: () => void
  onCompositionUpdate: (event: CompositionEvent) => void
  onCompositionEnd: () => void
} {
  return {
    className: ['qbe', ...classNames].join(' ').trim(),
    ref: keepFocus,
    onCompositionStart: () => store.setComposing(true),
    onCompositionUpdate: ({ data }) => store.setComposing(awaitsConversion(data, locale)),
    onCompositionEnd: () => store.setComposing(false),
  }
}

export function FormElement({ children, ...props }: ComponentProps<'form'>): ReactNode {
  const { id, submit, lookup } = useSetup()
  return (
    <form
      {...props}
      id={id}
      noValidate
      onSubmit={(event) => {
        event.preventDefault()
        submit()
      }}
    >
      {lookup && <lookup.Learner />}
      {children}
      <Unshown />
    </form>
  )
}

/** Carries through a GET without JavaScript what no named input holds. */
function Unshown(): ReactNode {
  const { store, fields, prefix } = useSetup()
  const json = useStore(store, ({ draft }) => {
    const rest = draft.rows.length > 1 ? fromDraft(draft, fields).criteria : draft.kept[FIRST_ROW]
    return isBlank(rest) ? '' : JSON.stringify(rest)
  })
  return json && <input type="hidden" name={`${prefix}where`} value={json} />
}
