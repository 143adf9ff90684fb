import type { FieldDescription, Primitive } from '@qbe-kit/core'
import type { Named } from './types.ts'

/** The names that a form has met. */
export interface Names {
  byField: Map<FieldDescription, Map<string, string>>
  /** Goes up when one is learnt. */
  version: number
  /** The answers that have been read. */
  lists?: WeakSet<object>
}

export const nameFor = (
  names: Names,
  field: FieldDescription,
  key: Primitive,
): string | undefined => names.byField.get(field)?.get(String(key))

/** Safe in a render: the form's parts hear of it afterwards. */
export function learnNames(
  { names, store }: { readonly names: Names; readonly store: { notify: () => void } },
  field: FieldDescription,
  entries: readonly Named[],
): void {
  // Two cached answers may disagree after a renaming, and must not undo each other for ever.
  if ((names.lists ??= new WeakSet()).has(entries)) return
  names.lists.add(entries)
  const known = names.byField.get(field) ?? new Map<string, string>()
  const news = entries.filter(({ value, label }) => label && label !== known.get(String(value)))
  if (news.length === 0) return
  for (const { value, label = '' } of news) known.set(String(value), label)
  names.byField.set(field, known)
  queueMicrotask(() => {
    names.version++
    store.notify()
  })
}
