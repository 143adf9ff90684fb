import type { Fragment } from '@qbe-kit/sql'
import type { ConnectionOptions } from 'node:tls'
import type pg from 'pg'
import type { ObjectRow, RowOption } from './rows/factories.ts'

/** What `onQuery` is told about a statement that has ended. */
export interface QueryEvent {
  readonly text: string
  /** Includes the wait for a connection, and for a stream the consumer's time. */
  readonly durationMs: number
  /** Rows returned or affected. */
  readonly rowCount: number
  /** Undefined on success. */
  readonly error: unknown
  /** Only with `logValues`. */
  readonly values?: readonly unknown[]
}

/** The options of `createDatabase`. */
export interface DatabaseOptions<Row = ObjectRow> {
  /** Default: `DATABASE_URL`, and without that pg's `PG*` variables. */
  readonly url?: string
  /** A pool to use in place of a new one. `close` leaves it open. */
  readonly pool?: pg.Pool
  /** `true`, or options such as `{ ca }`. The certificate and host name are verified. */
  readonly ssl?: boolean | ConnectionOptions
  /** The most connections. Default 10. */
  readonly max?: number
  /** The most calls that may wait for a connection; more are refused at once. Default 1,000. */
  readonly maxWaiting?: number
  /** How long a call waits for a connection. Default 5 s. */
  readonly acquireTimeoutMs?: number
  /** When an unused connection is closed; 0 for never. Default 30 s. */
  readonly idleTimeoutMs?: number
  /** The age at which a connection is replaced; 0 for never. Default 30 min. */
  readonly maxLifetimeMs?: number
  /** The default row factory. */
  readonly row?: RowOption<Row>
  /** Called after each statement. Its own failure becomes a process warning. */
  readonly onQuery?: (event: QueryEvent) => unknown
  /** Whether `onQuery` also gets the values, which may be private. Default false. */
  readonly logValues?: boolean
}

/** What every call takes. */
export interface CallOptions {
  /** Stops the wait for a connection or cancels on the server. The call rejects with its reason. */
  readonly signal?: AbortSignal
}

/** How the calls that return rows load values. */
export interface LoadOptions {
  /**
   * Takes a `timestamp` to be in UTC, as Prisma and Drizzle do. `'utc'` gives text that ends in `Z`.
   * `'date'` gives a `Date`, also for a `timestamptz`. Default: the stored text, without a zone.
   */
  readonly timestamps?: 'utc' | 'date'
  /** Arrays of enums, domains and extensions' types load as arrays, without `registerType`. */
  readonly ownArrays?: boolean
  /** False leaves out what `registerType` added, for code that relies on the built-in loaders. */
  readonly registeredTypes?: boolean
}

/** How the server runs one statement. */
export interface StatementOptions {
  /**
   * Server settings for this statement alone, such as `{ jit: 'off' }`. They cost no round trip, are
   * safe behind a pooler, and are put back afterwards inside a transaction.
   */
  readonly settings?: Readonly<Record<string, string | Fragment>>
}

/** The options of `query`, `one`, `maybeOne` and `execute`. */
export interface QueryOptions<Row = ObjectRow> extends CallOptions, LoadOptions, StatementOptions {
  readonly row?: RowOption<Row>
  /**
   * On a pool: how long an aborted statement may run on before it is cancelled, which costs the
   * connection. The call itself rejects at once. For reads only. Default 0.
   */
  readonly cancelAfterMs?: number
  /** Keeps the statement parsed on each connection, under a name made from its text. */
  readonly prepare?: boolean
}

/** The options of `stream`. */
export interface StreamOptions<Row = ObjectRow> extends CallOptions, LoadOptions, StatementOptions {
  readonly row?: RowOption<Row>
  /** Rows fetched at a time. Default 1,000. */
  readonly batchSize?: number
  /** Called once with the column names, before the first row and also when there is none. */
  readonly onColumns?: (columns: string[]) => void
}

/** The options of `transaction`. The signal covers every statement in it but the commit. */
export interface TransactionOptions extends CallOptions {
  /** Default: the server's. */
  readonly isolation?: 'read committed' | 'repeatable read' | 'serializable'
  readonly readOnly?: boolean
  readonly deferrable?: boolean
}
