import type { Limits, OrderOf, QbeError } from '@qbe-kit/core'
import type { QueryableSource } from '@qbe-kit/pg'
import type { Fragment } from '@qbe-kit/sql'
import type { StandardSchemaV1 } from '@standard-schema/spec'

/** The rows that this caller may see. To allow them all, return ``sql`TRUE` ``. */
export type Scope<Context> = (context: Context) => Fragment | Promise<Fragment>

/** The registry's limits, and those of running a search. */
export interface SearchLimits extends Limits {
  /** Hits on a page, and values of a facet or suggestion. Default 200. */
  readonly pageSize: number
  /** Milliseconds for one call; for `stream`, for each wait on the database. Default 5,000. */
  readonly timeout: number
  /** Counts and facets are exact up to this many matches. Default 10,000; `Infinity` forces exact. */
  readonly exactCount: number
  /** Rank only this many matches, in key order; the others follow unranked. Default: all. */
  readonly ranked: number
  /** How many rows deep `page` reaches. Cursors have no such limit. Default 10,000. */
  readonly offset?: number
  /** Characters of SQL for the `textSearch` criteria of a search, beyond its first text. Default 250,000. */
  readonly sqlLength?: number
}

/** One statement that a search ran. */
export interface StatementEvent {
  /** The statements of `screen` count as `find`'s. */
  readonly call: 'find' | 'count' | 'facets' | 'suggest' | 'stream'
  readonly text: string
  /** Only with `logValues`: these are what people typed. */
  readonly values?: readonly unknown[]
  readonly durationMs: number
  /** PostgreSQL's own error, whose message may quote a value. */
  readonly error?: unknown
}

/** What `createSearch` takes. */
export interface SearchOptions<Context = unknown, Row = unknown, Sortable extends string = string> {
  /** A `pg.Pool` or a `Database`, or a function that picks one. */
  readonly db: QueryableSource | ((context: Context) => QueryableSource | Promise<QueryableSource>)
  /** The select list. Nothing else leaves the database. Names starting `qbe_` are not returned. */
  readonly select: Fragment
  /** Checks each row, and gives it its type. */
  readonly row?: StandardSchemaV1<unknown, Row>
  /**
   * Takes `timestamp` columns to be in UTC, as Prisma and Drizzle do. `'utc'` gives text that ends
   * in `Z`; `'date'` gives a `Date`, also for a `timestamptz`. Default: text without a zone.
   */
  readonly timestamps?: 'utc' | 'date'
  /** Binds every call. If it throws or returns no fragment, the call fails. */
  readonly scope?: Scope<Context>
  /** A scope for each relation and reference, by name; by dotted path for a nested one. Required with `scope`. */
  readonly relatedScopes?: Readonly<Record<string, Scope<Context>>>
  /** Wraps each call, and hands `run` the connection to use in place of `db`. */
  readonly around?: (
    context: Context,
    run: (connection: QueryableSource) => Promise<unknown>,
  ) => Promise<unknown>
  /** In place of the registry's. */
  readonly defaultOrder?: OrderOf<NoInfer<Sortable>>
  readonly limits?: Partial<SearchLimits>
  /** Gets each failure that is not the caller's doing, with its `cause`. Default: `console.error`. */
  readonly onError?: (error: QbeError, context: Context) => void
  /** Gets each statement when it ends, for logs and tracing. */
  readonly onStatement?: (event: StatementEvent, context: Context) => void
  /** Put the values in statement events. */
  readonly logValues?: boolean
}
