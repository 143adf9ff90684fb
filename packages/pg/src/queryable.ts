import type { Fragment } from '@qbe-kit/sql'
import type { CallOptions, QueryOptions, StreamOptions } from './options.ts'
import type { ObjectRow } from './rows/factories.ts'

/** `'table'` or `['schema', 'table']`. */
export type TableName = string | readonly [schema: string, table: string]

/** A row for `copyFrom`: values in the order of the columns, or an object keyed by them. */
export type CopyRow = readonly unknown[] | object

/** Whatever runs fragments. `Default` is the row type without a `row` option. */
export interface Queryable<Default = ObjectRow> {
  /** Every row. */
  query<Row = Default>(fragment: Fragment, options?: QueryOptions<Row>): Promise<NoInfer<Row>[]>
  /** The only row. Rejects with `no_rows` or `too_many_rows`. */
  one<Row = Default>(fragment: Fragment, options?: QueryOptions<Row>): Promise<NoInfer<Row>>
  /** The only row, or undefined. Rejects with `too_many_rows`. */
  maybeOne<Row = Default>(
    fragment: Fragment,
    options?: QueryOptions<Row>,
  ): Promise<NoInfer<Row> | undefined>
  /** The number of rows affected. */
  execute(fragment: Fragment, options?: QueryOptions<unknown>): Promise<number>
  /** Rows from a server-side cursor, opened by the first `next()` and freed when the loop ends. */
  stream<Row = Default>(
    fragment: Fragment,
    options?: StreamOptions<Row>,
  ): AsyncGenerator<NoInfer<Row>, void, undefined>
}

/** What a `Database` and a `Transaction` can both do. */
export interface Session<Default = ObjectRow> extends Queryable<Default> {
  /** Commits when `work` resolves and rolls back when it rejects. Nested, it is a savepoint. */
  transaction<T>(work: (tx: Transaction<Default>) => T | Promise<T>): Promise<T>
  /** Loads rows with COPY, all or none, and returns how many. */
  copyFrom(
    table: TableName,
    columns: readonly string[],
    rows: Iterable<CopyRow> | AsyncIterable<CopyRow>,
    options?: CallOptions,
  ): Promise<number>
  /** Sends a notification; in a transaction, when that commits. */
  notify(channel: string, payload?: string): Promise<void>
  /** The statement with its values dumped and quoted into the text. */
  inline(fragment: Fragment): string
}

/** An open transaction. Its statements run one after another on one connection. */
export type Transaction<Default = ObjectRow> = Session<Default>
