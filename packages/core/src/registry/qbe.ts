import type { Fragment } from '@qbe-kit/sql'
import type { UncheckedSearch } from '../criteria/check-search.ts'
import type { AnyCriteria, OrderOf } from '../criteria/types.ts'
import type { Limits } from '../description.ts'
import type { TableName } from '../helpers/definition.ts'
import type { QbeModel } from '../model.ts'
import type { DdlStep } from './ddl.ts'
import type { Field } from './field.ts'
import type { Plan } from './plan.ts'

/** Options for turning criteria into SQL. */
export interface SqlOptions {
  /** The IANA zone in which a date is a whole day. Default UTC. */
  readonly timeZone?: string
  /** What relative dates count from, in milliseconds since 1970. Default: the present. */
  readonly now?: number
  /** What your query calls the table, if not by its name. Relations need to know. */
  readonly alias?: string
}

/** A registry: what can be searched. Bad input makes its SQL methods throw `QbeError`. */
export interface Qbe<TCriteria = AnyCriteria, Sortable extends string = string> extends QbeModel<
  TCriteria,
  Sortable
> {
  /** What follows `WHERE`: the conditions, then `ORDER BY`. No default order, key or scope. */
  sql(criteria?: TCriteria, options?: SqlOptions & { orderBy?: OrderOf<Sortable> }): Fragment
  /** The conditions, or `TRUE` for none. */
  where(criteria?: TCriteria, options?: SqlOptions): Fragment
  /** What follows `ORDER BY`. With nothing to sort by it is a constant, which sorts nothing. */
  orderBy(orderBy?: OrderOf<Sortable>, criteria?: TCriteria, options?: SqlOptions): Fragment
  /** Statements to run before `indexSql()`: extensions, functions, generated columns. */
  setupSql(): string[]
  /** `CREATE INDEX CONCURRENTLY` statements to run one by one; for all helpers if none is named. */
  indexSql(...names: Exclude<keyof TCriteria & string, `$${string}`>[]): string[]

  // The rest is for programs that run searches or manage a schema.

  readonly table: TableName
  readonly key: readonly string[]
  readonly leadingColumns: readonly string[]
  readonly fields: ReadonlyMap<string, Field>
  /** Checks a search, under other limits if given, and gives its parts. */
  plan(search: UncheckedSearch, limits?: Limits): Plan
  /** The statements of `setupSql()` and then `indexSql()`, each with what it makes. */
  ddl(): DdlStep[]
}
