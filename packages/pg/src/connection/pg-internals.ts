// Every member of pg that its types do not declare is used here and nowhere else.
import type { EventEmitter } from 'node:events'
import type { Duplex } from 'node:stream'
import type { ConnectionOptions } from 'node:tls'
import pg from 'pg'
import { ignore } from './waiting.ts'

interface Internals {
  readonly connectionParameters: { query_timeout?: number | string | false; replication?: unknown }
  readonly processID: number
  readonly secretKey: number
  readonly ssl: boolean | ConnectionOptions
  readonly sslNegotiation?: string
  readonly pipeline?: boolean
  readonly _sentQueryQueue?: readonly unknown[]
  readonly constructor: { readonly Query?: typeof pg.Query }
}

interface Wire extends EventEmitter {
  readonly stream: Duplex
  connect(portOrPath: number | string, host?: string): void
  requestSsl(): void
  cancel(processID: number, secretKey: number): void
  sendCopyFail(message: string): void
  sync(): void
}

const Wire = pg.Connection as unknown as new (config: object) => Wire
const inside = (client: pg.Client): Internals => client as unknown as Internals

export function clientClassOf(pool: pg.Pool): typeof pg.Client | undefined {
  return (pool as { Client?: typeof pg.Client }).Client
}

/** pg-native's client has no socket of Node's to write to. */
export const isNative = (client: object): boolean => 'isConnected' in client || 'native' in client

export function isReplicating(client: pg.Client): boolean {
  const { replication } = inside(client).connectionParameters
  return Boolean(replication) && !/^(false|off|no|0)$/i.test(String(replication))
}

export const isPipelined = (client: pg.Client): boolean => inside(client).pipeline === true

/** Whether a pipelined client may have sent more than the query that it is waiting for. */
export function hasSentAhead(client: pg.Client): boolean {
  // If pg no longer shows this queue, a cancel could hit the app's query, so assume that it would.
  return isPipelined(client) && inside(client)._sentQueryQueue?.length !== 0
}

/** From the options, the URL or pg's defaults. 0 for none. */
export const queryTimeoutOf = (client: pg.Client): number =>
  Number(inside(client).connectionParameters.query_timeout) || 0

/**
 * Queues a query without pg's `query_timeout` timer. That timer leaves the statement running, and
 * can fire into a connection that has been lent to somebody else.
 */
export function enqueue(client: pg.Client, query: pg.Submittable): void {
  const { connectionParameters } = inside(client)
  const given = connectionParameters.query_timeout
  connectionParameters.query_timeout = false
  try {
    client.query(query)
  } finally {
    connectionParameters.query_timeout = given
  }
}

/** Calls the listener when anybody runs SET or the like, or the server reports a new style. */
export function onSettingsChange({ connection }: pg.Client, listener: () => void): void {
  connection.on('commandComplete', ({ text }: { text: string }) => {
    if (text === 'SET' || text === 'RESET' || text === 'DISCARD ALL') listener()
  })
  connection.on('parameterStatus', ({ parameterName }: { parameterName: string }) => {
    if (parameterName.endsWith('Style')) listener()
  })
}

/** A result with every cell still in PostgreSQL's text form. */
export interface RawResult {
  fields: pg.FieldDef[]
  rows: (string | null)[][]
  /** The first word of the server's tag, such as `ROLLBACK`, and the number that ends it. */
  command: string
  rowCount: number | null
}

const COMMAND_TAG = /^(\w*)(?:.* (\d+)$)?/

/**
 * A query that writes its own messages, and gets a result for each statement that the server
 * finished. It is of the client's own `Query` class, as a pipelined client demands. It keeps the
 * cells as they came, so pg's global parsers stay out, and no loader fails in the socket's handler.
 */
export function rawQuery(
  client: pg.Client,
  { text, values }: { text: string; values: unknown[] },
  submit: pg.Submittable['submit'],
  finish: (error: Error | null | undefined, results: RawResult[]) => void,
): pg.Submittable {
  const { Query = pg.Query } = inside(client).constructor
  const results: RawResult[] = []
  let fields: RawResult['fields'] = []
  let rows: RawResult['rows'] = []
  function complete(tag: string): void {
    const [, command = '', count] = COMMAND_TAG.exec(tag) ?? []
    results.push({ fields, rows, command, rowCount: count ? Number(count) : null })
    fields = []
    rows = []
  }
  return Object.assign(new Query(text, values, (error) => finish(error, results)), {
    submit,
    handleRowDescription: (message: { fields: pg.FieldDef[] }) => (fields = message.fields),
    handleDataRow: (message: { fields: (string | null)[] }) => rows.push(message.fields),
    handleCommandComplete: (message: { text: string }) => complete(message.text),
    handleEmptyQuery: () => complete(''),
    handleCopyInResponse(wire: Wire) {
      wire.sendCopyFail('use copyFrom')
      // The server skips the Sync that came with the statement, and pg would wait for ever.
      wire.sync()
    },
  })
}

/** What the server says to a query that keeps its portal open. */
export interface Replies {
  onFields(fields: pg.FieldDef[]): void
  onRow(cells: (string | null)[]): void
  onSuspended(): void
  onComplete(): void
  onError(error: Error): void
  onReady(): void
}

export function portalQuery(submit: pg.Submittable['submit'], replies: Replies): pg.Submittable {
  const handlers = {
    handleRowDescription: ({ fields }: { fields: pg.FieldDef[] }) => replies.onFields(fields),
    handleDataRow: ({ fields }: { fields: (string | null)[] }) => replies.onRow(fields),
    handlePortalSuspended: () => replies.onSuspended(),
    handleCommandComplete: () => replies.onComplete(),
    handleEmptyQuery: () => replies.onComplete(),
    handleError: (error: Error) => replies.onError(error),
    handleReadyForQuery: () => replies.onReady(),
    handleCopyInResponse: (wire: Wire) => wire.sendCopyFail('use copyFrom'),
    handleCopyData: ignore,
  }
  return { ...handlers, submit }
}

/** Where a cancel request goes. */
export interface Route {
  readonly portOrPath: number | string
  readonly host?: string
  readonly stream?: pg.PoolConfig['stream']
  readonly tls: (given: ConnectionOptions) => ConnectionOptions
}

/** Sends a cancel request on a connection of its own. The server hangs up when it has acted. */
export function sendCancel(
  client: pg.Client,
  { portOrPath, host, stream, tls }: Route,
): { closed: Promise<unknown>; close: () => void } {
  const { processID, secretKey, ssl, sslNegotiation } = inside(client)
  // pg makes the key non-enumerable.
  const secure = ssl && tls(ssl === true ? {} : { ...ssl, key: ssl.key })
  const wire = new Wire({ ssl: secure, sslNegotiation, stream })
  const closed = new Promise((resolve) => wire.once('end', resolve).on('error', resolve))
  wire.once(ssl ? 'sslconnect' : 'connect', () => wire.cancel(processID, secretKey))
  if (ssl && sslNegotiation !== 'direct') wire.once('connect', () => wire.requestSsl())
  wire.connect(portOrPath, host)
  return { closed, close: () => wire.stream.destroy() }
}
