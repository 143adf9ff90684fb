import { createHash } from 'node:crypto'
import pg from 'pg'
import type { Lease, Source } from '../connection/lease.ts'
import { isServerError } from '../transient.ts'
import type { Parameter } from '../types/dump.ts'

export interface Statement {
  readonly text: string
  readonly values: Parameter[]
  readonly name?: string
}

/** A result with every cell still in PostgreSQL's text form. */
export type RawResult = pg.QueryArrayResult<(string | null)[]>

const asText = (text: string): string => text

/** Keeps pg's global parsers out, and keeps a failing loader away from the socket's handler. */
export const RAW_TYPES = { getTypeParser: () => asText } as pg.CustomTypesConfig

// A connection never forgets a named statement, so the number of names is bounded.
const MAX_NAMES = 1000
const names = new Map<string, string>()
const STALE_STATEMENT = /^(0A000|26000)$/

export function nameOf(text: string): string | undefined {
  if (!names.has(text) && names.size < MAX_NAMES) {
    names.set(text, `qbe_${createHash('sha256').update(text).digest('hex').slice(0, 32)}`)
  }
  return names.get(text)
}

interface CopyingConnection extends pg.Connection {
  sendCopyFail(message: string): void
}

export function refuseCopy(connection: CopyingConnection): void {
  connection.sendCopyFail('use copyFrom')
}

// The server skips the Sync that came with the statement, and pg would wait for ever.
const COPY_HANDLER = {
  handleCopyInResponse(connection: CopyingConnection): void {
    refuseCopy(connection)
    connection.sync()
  },
}

function send(lease: Lease, statement: Statement, signal?: AbortSignal): Promise<RawResult> {
  signal?.throwIfAborted()
  let finish: (error: Error | null | undefined, result: unknown) => void
  const outcome = new Promise<RawResult>((resolve, reject) => {
    finish = (error, result) => (error ? reject(error) : resolve(result as RawResult))
  })
  const query = new pg.Query(
    {
      text: statement.text,
      values: statement.values,
      name: statement.name,
      rowMode: 'array',
      queryMode: 'extended',
      types: RAW_TYPES,
    } as pg.QueryConfig,
    (error, result) => finish(error, result),
  )
  lease.submit(Object.assign(query, COPY_HANDLER))
  return lease.watch(outcome, signal)
}

/** Runs one statement on a connection of the source, and gives the connection back. */
export async function run(
  source: Source,
  statement: Statement,
  signal?: AbortSignal,
): Promise<RawResult> {
  const lease = await source.acquire(signal)
  try {
    return await send(lease, statement, signal)
  } catch (error) {
    // After a change to its tables, a named statement fails for as long as the connection lives.
    if (statement.name && isServerError(error) && STALE_STATEMENT.test(error.code ?? '')) {
      lease.retire()
    }
    throw error
  } finally {
    lease.release()
  }
}
