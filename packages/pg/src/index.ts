export { createDatabase } from './create-database.ts'
export type { Database, Health } from './database.ts'
export { DataError, type DataErrorCode } from './error.ts'
export type {
  CallOptions,
  DatabaseOptions,
  LoadOptions,
  QueryEvent,
  QueryOptions,
  StatementOptions,
  StreamOptions,
  TransactionOptions,
} from './options.ts'
export type { CopyRow, Queryable, Session, TableName, Transaction } from './queryable.ts'
export { rows, type ObjectRow, type RowFactory, type RowOption } from './rows/factories.ts'
export { queryAll } from './query-all.ts'
export { toQueryable, type QueryableSource } from './to-queryable.ts'
export { isTransient } from './transient.ts'
export { PgRange, type RangeBounds } from './types/range.ts'
export type { RegisteredType } from './types/register-type.ts'
export { toDrizzle, toKysely } from './bridges.ts'
export { keepInDrizzle, type DrizzleCore } from './keep-in-drizzle.ts'
export { loadSql } from './sql-file.ts'
export type { ColumnOptions } from './tables/column-types.ts'
export { defineTable } from './tables/define-table.ts'
export type {
  SelectOptions,
  Table,
  TableDefinition,
  TableInsert,
  TableRow,
} from './tables/table.ts'
