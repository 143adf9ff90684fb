import type { FindResult, Notice, OrderTerm, Plan } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { isDirect } from '../call/connection.ts'
import { readLimit, type Input } from '../call/input.ts'
import { asFound, loadingOf, toRows, type FoundRow } from '../call/rows.ts'
import type { Settings } from '../settings.ts'
import { findCorrection } from '../text/fulltext/correction.ts'
import { planNotices } from '../text/fulltext/notices.ts'
import { planSnippets } from '../text/fulltext/snippets.ts'
import { noticesOf } from '../text/interpret/notices.ts'
import { markHits, textColumns } from '../text/mark/mark-hits.ts'
import { planRanking } from '../text/rank/ranking.ts'
import { orderTag, readCursor, writeCursor, type Cursor } from './cursor.ts'
import { keyOrderOf } from './key-order.ts'
import type { Segment } from './keyset.ts'
import { effectiveOrder } from './order.ts'
import { countSkipped, readOffset } from './page-number.ts'
import { pageStatement, positionOf } from './page.ts'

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
  const tag =
    order.length === 0
      ? keyOrderOf(settings).tag
      : orderTag(settings, order, ({ field }) => plan.wanted(field))
  const cursor = readCursor(input.cursor, tag, order.length, settings.key.length)
  const limit = readLimit(settings, input, DEFAULT_PAGE_SIZE)
  return { order, tag, cursor, limit, offset: readOffset(settings, input, limit) }
}

export async function firstStatement(call: Call, paging: Paging): Promise<Fragment> {
  const [segment] = (await planRanking(call, paging.cursor)).segments
  const extras = [...planSnippets(call).columns, ...planNotices(call).columns, ...textColumns(call)]
  return pageStatement(
    call,
    { ...(segment as Segment), offset: paging.offset },
    extras,
    paging.limit + 1,
  )
}

export async function find(call: Call, paging: Paging): Promise<FindResult> {
  const startedAt = performance.now()
  const { order, cursor, limit } = paging
  const ranking = await planRanking(call, cursor)
  const stretches = ranking.segments
  const snippets = planSnippets(call)
  const rules = planNotices(call)
  const extras = snippets.columns.concat(rules.columns, textColumns(call))

  // One row more than the page shows whether another page follows.
  const found: FoundRow[] = []
  const loading = loadingOf(call.settings, isDirect(call.db))
  let { offset } = paging
  for (const segment of stretches) {
    if (found.length > limit) break
    const statement = await pageStatement(
      call,
      offset > 0 ? { ...segment, offset } : segment,
      extras,
      limit + 1 - found.length,
    )
    for (const row of asFound(await call.query(statement, loading))) {
      row.tier = segment.tier
      found.push(row)
    }
    if (found.length > 0) offset = 0
    else if (offset > 0 && segment !== stretches.at(-1))
      offset = Math.max(offset - (await countSkipped(call, segment)), 0)
  }
  const page = found.slice(0, limit)
  const cursors = pageCursors(
    paging,
    page,
    found.length > limit,
    order.length + call.settings.key.length,
  )
  if (cursor?.side.startsWith('<')) page.reverse()

  const notices: Notice[] = []
  for (const reading of call.readings) notices.push(...noticesOf(reading))
  if (rules.columns.length > 0) notices.push(...(await rules.read(page[0])))
  notices.push(...ranking.notices)
  if (page.length === 0 && !cursor && paging.offset === 0 && notices.length === 0)
    notices.push(...(await findCorrection(call, startedAt)))

  const { lastRanked, pins } = ranking.pinned
  const write = ({ side, position, tier }: Cursor): string =>
    writeCursor(paging.tag, { side, position, tier, lastRanked, pins, now: call.plan.now })
  const rows = await toRows(call.settings, page)
  const marked = call.readings.length > 0 ? await markHits(call, page) : []
  const isScored = call.readings.some(({ field }) => field === order[0]?.field)
  const hits = page.map((row, at) => {
    const hit = { row: rows[at], snippets: snippets.read(row) }
    const marks = marked[at]
    if (!marks) return hit
    const score = isScored && { score: Number(positionOf(row, 1)[0]) }
    return { ...hit, ...marks, snippets: { ...hit.snippets, ...marks.snippets }, ...score }
  })
  return {
    hits,
    nextCursor: cursors.next ? write(cursors.next) : null,
    previousCursor: cursors.previous ? write(cursors.previous) : null,
    notices,
  }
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
  const at = (side: Cursor['side'], row: FoundRow): Cursor => ({
    side,
    position: positionOf(row, columns),
    tier: row.tier,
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
