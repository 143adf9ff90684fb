import type { FieldDescription, Primitive } from '@qbe-kit/core'
import { useLayoutEffect, useState } from 'react'
import { useLatestCallback } from '../form/use-latest.ts'
import { findField } from '../draft/draft.ts'
import { fromDraft } from '../draft/from-draft.ts'
import { useSetup } from '../form/context.ts'
import { keysIn } from './keys-in.ts'
import { learnNames, nameFor } from './names.ts'
import type { FindNames, NameSource } from './types.ts'

/** Stands for a name that is on its way, so that no key flashes by. */
const AWAITED = '…'

/** Learns whole lists. It does so while rendering, so that a server's HTML has the names. */
export function useLists(source: NameSource | undefined): void {
  const setup = useSetup()
  for (const [name, list] of Object.entries(typeof source === 'object' ? source : {})) {
    const field = findField(setup.model.describe().fields, name)
    if (field && list) learnNames(setup, field, list)
  }
}

/** Asks, once, for the name of each key in the form that has none. Until `isReady` it only waits. */
export function useLookup(find: FindNames | undefined, isReady = true): void {
  const setup = useSetup()
  const { store, model, fields, names } = setup
  const [asked] = useState(() => new Set<string>())

  async function seek(name: string, field: FieldDescription, wanted: Primitive[]): Promise<void> {
    const isUnknown = (key: Primitive): boolean =>
      (nameFor(names, field, key) ?? AWAITED) === AWAITED
    const keys = wanted.filter((key) => isUnknown(key) && !asked.has(`${name}=${String(key)}`))
    const call = (label: (key: Primitive) => string): void =>
      learnNames(
        setup,
        field,
        keys.filter(isUnknown).map((value) => ({ value, label: label(value) })),
      )
    if (!find || keys.length === 0) return
    call(() => AWAITED)
    if (!isReady) return
    for (const key of keys) asked.add(`${name}=${String(key)}`)
    const { byField } = names
    const found = await find({ name, keys }).catch(() => [])
    // The names were forgotten meanwhile, because the client changed.
    if (names.byField !== byField) return
    learnNames(setup, field, found)
    // A key that has no name, or none that this user may see, stands for itself.
    call(String)
  }

  const seekAll = useLatestCallback(() => {
    const mentions = keysIn(fromDraft(store.draft, fields).criteria, model.describe().fields)
    for (const [name, field] of new Map(mentions.map(([name, field]) => [name, field]))) {
      const keys = mentions.filter(([other]) => other === name).map(([, , key]) => key)
      void seek(name, field, keys)
    }
  })
  useLayoutEffect(() => {
    seekAll()
    return store.subscribe(() => seekAll())
  }, [seekAll, store, isReady])
}
