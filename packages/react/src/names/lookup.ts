import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'
import type { QbeClient } from '../search/source.ts'
import { ReferenceControl } from './reference-control.tsx'
import type { NameSource, QbeLookup } from './types.ts'
import { useLists, useLookup } from './use-lookup.ts'
import { namesFrom } from './names-from.ts'

function Learner(): ReactNode {
  const source = useSetup().lookup?.source
  useLists(source)
  useLookup(typeof source === 'function' ? source : undefined)
  return null
}

/**
 * Gives a `<QbeForm>` the names of its references: whole lists by field, or a function that finds
 * them. Lists also render on a server, and work without JavaScript.
 *
 * @example
 * ```tsx
 * import type { QbeDescription } from '@qbe-kit/core'
 * import { defineLookup, QbeForm } from '@qbe-kit/react'
 *
 * declare const tracks: QbeDescription
 * const lookup = defineLookup({ genre: [{ value: 1, label: 'Rock' }] })
 * export const form = <QbeForm qbe={tracks} lookup={lookup} />
 * ```
 */
export function defineLookup(source: NameSource): QbeLookup {
  return { source, Control: ReferenceControl, Learner }
}

/**
 * Gives a `<QbeForm>` the names of its references from a search's own procedures, within its scope.
 *
 * @example
 * ```tsx
 * import type { QbeDescription } from '@qbe-kit/core'
 * import { lookupFrom, QbeForm, type QbeClient } from '@qbe-kit/react'
 *
 * declare const tracks: QbeDescription
 * declare const trpc: { tracks: QbeClient }
 * export const form = <QbeForm qbe={tracks} lookup={lookupFrom(trpc.tracks)} />
 * ```
 */
export function lookupFrom(client: Pick<QbeClient, 'facets' | 'suggest'>): QbeLookup {
  return defineLookup(namesFrom(client))
}
