import type { ReactNode } from 'react'
import { fromDraft } from '../draft/from-draft.ts'
import { useSetup, useStore } from '../form/context.ts'
import { idOf } from '../form/identity.ts'
import { keysIn } from '../names/keys-in.ts'
import { namesFrom } from '../names/names-from.ts'
import type { Names } from '../names/names.ts'
import { useLookup } from '../names/use-lookup.ts'
import { useSourceContext } from '../search/source.ts'
import { useAwaitsFacets } from './use-facet.ts'

const owners = new WeakMap<Names, object>()

/** Forgets what another client told, since that may have been another user's. */
function claim(names: Names, client: object): void {
  if ((owners.get(names) ?? client) !== client) names.byField = new Map()
  owners.set(names, client)
}

/** Draws nothing. It goes first, so that the parts after it have the facets' names, on a server too. */
export function ReferenceNames(): ReactNode {
  const { store, model, fields, names } = useSetup()
  const { client } = useSourceContext()
  claim(names, client)
  const hasKeys = useStore(
    store,
    ({ draft }) => keysIn(fromDraft(draft, fields).criteria, model.describe().fields).length > 0,
  )
  return hasKeys && <Learner key={idOf(client)} />
}

function Learner(): ReactNode {
  const { client } = useSourceContext()
  const hasOwn = typeof useSetup().lookup?.source === 'function'
  // Most names come with the facets, so the others are asked for after those.
  useLookup(hasOwn ? undefined : namesFrom(client), !useAwaitsFacets())
  return null
}
