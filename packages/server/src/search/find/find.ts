import type { FindResult, OrderTerm, Plan } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { Call, Row } from '../call/call.ts'
import { readLimit, type Input } from '../call/input.ts'
import type { Settings } from '../settings.ts'
import { orderTag, type Pin, readCursor, writeCursor, type Cursor, writeReading } from './cursor.ts'
import type { Segment } from './keyset.ts'
import { effectiveOrder } from './order.ts'
import { countSkipped, readOffset } from './page-number.ts'
import { pageStatement, positionOf } from './page.ts'
import { rankingColumns, toHits, rankingNotices } from './hits.ts'
import { planPage } from './page-plan.ts'

const DEFAULT_PAGE_SIZE = 20

/** Which page is wanted. */
export interface Paging {
  readonly order: readonly OrderTerm[]
  readonly tag: string
  readonly cursor: Cursor | undefined
  readonly limit: number
  /** The rows before a page by number. */
  readonly offset: number
}

export function readPaging(settings: Settings, plan: Plan, input: Input): Paging {
  const order = effectiveOrder(settings, plan)
  const tag = orderTag(settings, order, ({ field }) => plan.wanted(field))
  const cursor = readCursor(input.cursor, tag, order.length, settings.key.length)
  const limit = readLimit(settings, input, DEFAULT_PAGE_SIZE)
  return { order, tag, cursor, limit, offset: readOffset(settings, input, limit) }
}

/** Where the order has tiers, a row's position starts with the one that it is in. */
interface FoundRow {
  readonly row: Row
  readonly tier: number | undefined
}

export async function firstStatement(call: Call, paging: Paging): Promise<Fragment> {
  const [segment] = (await planPage(call, paging.cursor)).segments
  return pageStatement(
    call,
    { ...(segment as Segment), offset: paging.offset },
    rankingColumns(call),
    paging.limit + 1,
  )
}

export async function find(call: Call, paging: Paging): Promise<FindResult> {
  const { order, cursor, limit } = paging
  const { segments, lastRanked, notices } = await planPage(call, cursor)
  const found = await readRows(call, segments, paging)
  const page = found.slice(0, limit)
  const cursors = pageCursors(
    paging,
    page,
    found.length > limit,
    order.length + call.settings.key.length,
  )
  const rows = (cursor?.side.startsWith('<') ? page.toReversed() : page).map(({ row }) => row)

  const pins = call.rankings.flatMap(({ field, pin }): Pin[] =>
    pin ? [[field.about.name, ...pin()]] : [],
  )
  const write = (at: Cursor | undefined): string | null =>
    at ? writeCursor(paging.tag, { ...at, lastRanked, pins, now: call.plan.now }) : null
  const isScored = call.rankings.some(({ field, score }) => score && field === order[0]?.field)
  return {
    hits: await toHits(call, rows, isScored),
    nextCursor: write(cursors.next),
    previousCursor: write(cursors.previous),
    notices: [...(await rankingNotices(call, rows, !cursor && paging.offset === 0)), ...notices],
    ...(pins.length > 0 && { reading: writeReading(pins) }),
  }
}

/** Reads one row more than the page, which shows whether another page follows. */
async function readRows(
  call: Call,
  segments: readonly Segment[],
  paging: Paging,
): Promise<FoundRow[]> {
  const found: FoundRow[] = []
  const extras = rankingColumns(call)
  let { offset } = paging
  for (const segment of segments) {
    const wanted = paging.limit + 1 - found.length
    if (wanted === 0) break
    const rows = await call.select(
      await pageStatement(call, { ...segment, offset }, extras, wanted),
    )
    found.push(...rows.map((row) => ({ row, tier: segment.tier })))
    if (found.length > 0) offset = 0
    else if (offset > 0 && segment !== segments.at(-1))
      offset = Math.max(offset - (await countSkipped(call, segment)), 0)
  }
  return found
}

/** `page` is in the order it was read: away from the cursor. */
function pageCursors(
  { cursor, offset }: Paging,
  page: FoundRow[],
  hasMore: boolean,
  columns: number,
): { next?: Cursor; previous?: Cursor } {
  const isBackward = cursor?.side.startsWith('<') ?? false
  const nearest = page[0]
  const farthest = page.at(-1)
  const ahead = isBackward ? '<' : '>'
  const behind = isBackward ? '>' : '<'
  const at = (side: Cursor['side'], { row, tier }: FoundRow): Cursor => ({
    side,
    position: positionOf(row, columns),
    tier,
  })
  const onward = hasMore && farthest ? at(ahead, farthest) : undefined
  const back: Cursor | undefined =
    nearest && (cursor || offset > 0)
      ? at(behind, nearest)
      : cursor && {
          side: cursor.side.endsWith('=') ? behind : `${behind}=`,
          position: cursor.position,
          tier: cursor.tier,
        }
  return isBackward ? { next: back, previous: onward } : { next: onward, previous: back }
}
