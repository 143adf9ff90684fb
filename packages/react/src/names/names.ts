import type { FieldDescription, Primitive } from '@qbe-kit/core'
import { useSyncExternalStore } from 'react'
import type { Named } from './types.ts'

/** The names that a form has met. Learning is safe in a render: listeners hear of it afterwards. */
export class Names {
  version = 0
  byField = new Map<FieldDescription, Map<string, string>>()
  private readonly lists = new WeakSet<object>()
  private readonly listeners = new Set<() => void>()

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  get(field: FieldDescription, key: Primitive): string | undefined {
    return this.byField.get(field)?.get(String(key))
  }

  learn(field: FieldDescription, entries: readonly Named[]): void {
    // Two cached answers may disagree after a renaming, and must not undo each other for ever.
    if (this.lists.has(entries)) return
    this.lists.add(entries)
    const known = this.byField.get(field) ?? new Map<string, string>()
    const news = entries.filter(({ value, label }) => label && label !== known.get(String(value)))
    if (news.length === 0) return
    for (const { value, label = '' } of news) known.set(String(value), label)
    this.byField.set(field, known)
    queueMicrotask(() => {
      this.version++
      for (const listener of this.listeners) listener()
    })
  }
}

/** Renders again when a name is learnt. */
export function useNames(names: Names, isWanted = true): void {
  useSyncExternalStore(
    names.subscribe,
    () => (isWanted ? names.version : 0),
    () => 0,
  )
}
