import { sql, type Fragment } from '@qbe-kit/sql'
import type { TableName } from '../helpers/definition.ts'

export const tableIdentifier = (table: TableName): Fragment => sql.identifier(...[table].flat())

/** A query calls a table by its own name, without the schema. */
export const bareName = (table: TableName): string => (typeof table === 'string' ? table : table[1])
