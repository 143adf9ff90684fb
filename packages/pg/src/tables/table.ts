import type { Fragment } from '@qbe-kit/sql'
import type { CallOptions } from '../options.ts'
import type { TableName } from '../queryable.ts'
import type { RowFactory } from '../rows/factories.ts'
import type { QueryableSource as Db } from '../to-queryable.ts'
import type {
  Changes,
  Columns,
  Filter,
  Insert,
  Key,
  KeyColumns,
  KeyNames,
  Row,
} from './column-types.ts'

/** What `defineTable` takes. */
export interface TableDefinition<C extends Columns = Columns, K = KeyNames<C>> {
  readonly table: TableName
  /** The primary key: a column or a list of them. */
  readonly key: K
  readonly columns: C
}

/** The options of a table's `select`. */
export interface SelectOptions {
  /** What follows `ORDER BY`. */
  readonly orderBy?: Fragment
  readonly limit?: number
  /** Locks the rows until the transaction ends. */
  readonly forUpdate?: boolean
}

/** A table's statements as fragments. None has a `RETURNING` clause. */
export interface TableStatements<C, K> {
  readonly createTable: () => Fragment
  readonly select: (filter?: Filter<C>, options?: SelectOptions) => Fragment
  readonly get: (key: Key<C, K>) => Fragment
  readonly insert: (row: Insert<C, Fragment>) => Fragment
  readonly upsert: (row: Insert<C, Fragment>) => Fragment
  readonly update: (filter: Filter<C>, changes: Changes<C, Fragment>) => Fragment
  readonly delete: (filter: Filter<C>) => Fragment
  readonly getMany: (keys: Iterable<Key<C, K>>) => Fragment
  readonly insertMany: (rows: Iterable<Insert<C>>) => Fragment
  readonly upsertMany: (rows: Iterable<Insert<C>>) => Fragment
  readonly updateMany: (rows: Iterable<KeyColumns<C, K> & Changes<C>>) => Fragment
  readonly deleteMany: (keys: Iterable<Key<C, K>>) => Fragment
}

type Call<Args extends unknown[], Result> = (
  db: Db,
  ...args: [...Args, options?: CallOptions]
) => Promise<Result>

/** A table model. Calls that resolve to a number give the rows affected. */
export interface Table<C, K> {
  readonly sql: TableStatements<C, K>
  /** The quoted name. */
  readonly identifier: Fragment
  /** The quoted columns, for `SELECT` or `RETURNING`. */
  readonly columns: Fragment
  /** The row factory, for statements of your own that return `columns`. */
  readonly row: RowFactory<Row<C>>
  /** `CREATE TABLE IF NOT EXISTS`. */
  readonly createTable: Call<[], void>
  readonly select: (
    db: Db,
    filter?: Filter<C>,
    options?: SelectOptions & CallOptions,
  ) => Promise<Row<C>[]>
  readonly get: Call<[key: Key<C, K>], Row<C> | undefined>
  readonly insert: Call<[row: Insert<C, Fragment>], Row<C>>
  /** Inserts, or sets the given columns of the row with that key. */
  readonly upsert: Call<[row: Insert<C, Fragment>], Row<C>>
  /** Refuses an empty filter. */
  readonly update: Call<[filter: Filter<C>, changes: Changes<C, Fragment>], number>
  /** Refuses an empty filter. */
  readonly delete: Call<[filter: Filter<C>], number>
  /** The rows that exist, in no particular order. */
  readonly getMany: Call<[keys: Iterable<Key<C, K>>], Row<C>[]>
  readonly insertMany: Call<[rows: Iterable<Insert<C>>], number>
  readonly upsertMany: Call<[rows: Iterable<Insert<C>>], number>
  /** Sets, for each key, the other columns that its row gives. */
  readonly updateMany: Call<[rows: Iterable<KeyColumns<C, K> & Changes<C>>], number>
  readonly deleteMany: Call<[keys: Iterable<Key<C, K>>], number>
}

/** The type of a table's rows: `TableRow<typeof animals>`. */
export type TableRow<T extends { readonly row: unknown }> =
  T['row'] extends RowFactory<infer Result> ? Result : never

/** The type of a table's new rows: `TableInsert<typeof animals>`. */
export type TableInsert<T> = T extends {
  readonly sql: { readonly insertMany: (rows: Iterable<infer New>) => Fragment }
}
  ? New
  : never
