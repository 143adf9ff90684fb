import type { CountResult } from '@qbe-kit/core'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Call } from '../call/call.ts'
import { isPooled } from '../call/connection.ts'
import type { Settings } from '../settings.ts'
import { identify } from './guess.ts'
import { isLedByText, type Survey } from './survey.ts'

// A page asks for the count and the facets at once. The facets find the count on their way, so a
// count of the very same SQL waits for that. Nothing is kept once they have answered.

/** What the facets tell a count that may be waiting. */
export interface Offering {
  /** The matches are about to be read. */
  readonly begin: (found: Survey) => void
  readonly give: (count: CountResult) => void
}

interface Offer {
  readonly where: string
  readonly count: Promise<CountResult | undefined>
  table?: string
  begunAt?: number
}

const offers = new WeakMap<Settings, Set<Offer>>()

/** A count waits a millisecond for its facets to turn up for each so many rows that it would read. */
const PATIENCE = { rowsPerMillisecond: 5000, milliseconds: 10 }

/** On a connection that the app picks or prepares, the same SQL may see other rows. */
const mayShare = (call: Call): boolean => isPooled(call.settings.options) && isLedByText(call)

const tableOf = ({ extent }: Survey): string | undefined =>
  typeof extent === 'object' ? (extent.identity ?? undefined) : undefined

export async function offerCount<Result>(
  call: Call,
  work: (offering: Offering) => Promise<Result>,
): Promise<Result> {
  if (!mayShare(call)) return work({ begin: () => undefined, give: () => undefined })
  let settle: (count?: CountResult) => void = () => undefined
  const count = new Promise<CountResult | undefined>((resolve) => (settle = resolve))
  const offer: Offer = { where: identify(call.where()), count }
  const pending = offers.get(call.settings) ?? new Set()
  offers.set(call.settings, pending.add(offer))
  try {
    return await work({
      begin(found) {
        offer.table = tableOf(found)
        offer.begunAt ??= performance.now()
      },
      give: ({ count, accuracy }) => settle({ count, accuracy }),
    })
  } finally {
    pending.delete(offer)
    settle()
  }
}

export async function takeCount(call: Call, found: Survey): Promise<CountResult | undefined> {
  const table = tableOf(found)
  if (table === undefined || !mayShare(call)) return undefined
  const where = identify(call.where())
  // Only a reading that began after this call is sure to see what the caller wrote before it.
  const isFit = (offer: Offer): boolean =>
    offer.where === where && (offer.begunAt ?? Infinity) > call.startedAt
  const findOffer = (): Offer | undefined => [...(offers.get(call.settings) ?? [])].find(isFit)
  const patience = Math.min(found.rows / PATIENCE.rowsPerMillisecond, PATIENCE.milliseconds)
  if (!findOffer() && patience >= 1) await sleep(patience)
  const offer = findOffer()
  const count = await offer?.count
  return offer?.table === table ? count : undefined
}
