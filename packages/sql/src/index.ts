export { SqlError, type SqlErrorCode } from './error.ts'
export type { Fragment, Named, Prepared, Query } from './fragment.ts'
export { isFragment, sql, type Sql } from './sql.ts'
