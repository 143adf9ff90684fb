import { sql } from '@qbe-kit/sql'
import type { Call, Request, Row } from './call/call.ts'
import { Deadline } from './call/deadline.ts'
import { connect, failure } from './call/perform.ts'
import { isSelected, toRows } from './call/rows.ts'
import { effectiveOrder, orderList, sortColumns } from './find/order.ts'
import type { StreamOptions } from './search.ts'
import type { Settings } from './settings.ts'

export async function* stream(
  settings: Settings,
  request: Request,
  prepare: (call: Call) => Promise<Call>,
  onColumns: StreamOptions['onColumns'],
): AsyncGenerator<unknown, void, undefined> {
  const deadline = new Deadline(settings.limits.timeout, request.signal)
  const lease = borrow(settings, request, deadline.signal)
  let problem: unknown
  try {
    const call = await deadline.race(lease.call.then(prepare))
    for await (const row of read(call, onColumns)) {
      deadline.pause()
      yield (await toRows(settings, [row]))[0]
      deadline.restart()
    }
    await deadline.race(lease.release())
  } catch (cause) {
    throw failure((problem = cause), settings, request)
  } finally {
    deadline.clear()
    const released = lease.release(problem).catch(() => undefined)
    if (!deadline.signal.aborted) await released
  }
}

function read(call: Call, onColumns: StreamOptions['onColumns']): AsyncGenerator<Row> {
  const { settings, plan, columns } = call
  const order = orderList(sortColumns(settings, effectiveOrder(settings, plan)))
  // Sorted inside, where a name in the select list cannot hide the column of the same name.
  const sorted = sql`SELECT ${columns} FROM ${settings.table} WHERE ${call.where()} ORDER BY ${order}`
  const statement = sql`SELECT ${settings.options.select} FROM (${sorted}) AS ${settings.alias}`
  return call.stream(statement, (names) => onColumns?.(names.filter(isSelected)))
}

interface Lease {
  readonly call: Promise<Call>
  /** Lets `around` finish, by failing if there was a problem. */
  readonly release: (problem?: unknown) => Promise<void>
}

/** `around` takes a callback and a generator cannot yield from one, so it is held open meanwhile. */
function borrow(settings: Settings, request: Request, signal: AbortSignal): Lease {
  let end: (problem: unknown) => void = () => undefined
  const ended = new Promise<unknown>((resolve) => (end = resolve))
  // A consumer that has stalled never reaches its `finally`.
  signal.addEventListener('abort', () => end(signal.reason), { once: true })
  let finished = Promise.resolve()
  const call = new Promise<Call>((resolve, reject) => {
    finished = connect(settings, request, signal, async (connected) => {
      resolve(connected)
      const problem = await ended
      if (problem !== undefined) throw problem as Error
    })
    finished.catch(reject)
  })
  return {
    call,
    release(problem) {
      end(problem)
      return finished
    },
  }
}
