import { sql } from '@qbe-kit/sql'
import type { Call, Request } from './call/call.ts'
import { isDirect } from './call/connection.ts'
import { Deadline } from './call/deadline.ts'
import { connect, failure } from './call/perform.ts'
import { asFound, isSelected, loadingOf, toRows } from './call/rows.ts'
import { effectiveOrder, orderList, sortColumns } from './find/order.ts'
import type { StreamOptions } from './search.ts'
import type { Settings } from './settings.ts'

export async function* stream(
  settings: Settings,
  request: Request,
  onColumns: StreamOptions['onColumns'],
): AsyncGenerator<unknown, void, undefined> {
  const deadline = new Deadline(settings.limits.timeout, request.signal)
  const lease = borrow(settings, request, deadline.signal)
  let problem: unknown
  try {
    for await (const row of read(await deadline.race(lease.call), onColumns)) {
      deadline.pause()
      yield (await toRows(settings, asFound([row])))[0]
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

async function* read(call: Call, onColumns: StreamOptions['onColumns']): AsyncGenerator<object> {
  const { settings, plan, signal } = call
  const order = orderList(sortColumns(settings, effectiveOrder(settings, plan)))
  // Sorted inside, where a name in the select list cannot hide the column of the same name.
  const statement = sql`SELECT ${settings.options.select} FROM (SELECT * FROM ${settings.table} WHERE ${call.where()} ORDER BY ${order}) AS ${settings.alias}`
  const end = call.observe(statement)
  let problem: unknown
  try {
    yield* call.db.stream(statement, {
      ...loadingOf(settings, isDirect(call.db)),
      signal,
      onColumns: (names) => onColumns?.(names.filter(isSelected)),
    })
  } catch (error) {
    throw (problem = error)
  } finally {
    end(problem)
  }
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
