import type pg from 'pg'
import { ClientSource } from './connection/client-source.ts'
import { DEFAULT_LIMITS, PoolSource } from './connection/pool-source.ts'
import { DataError } from './error.ts'
import type { Queryable } from './queryable.ts'
import { Runner, settingsOf } from './runner.ts'

/** What {@link toQueryable} takes. */
export type QueryableSource<Row = unknown> = Queryable<Row> | pg.Pool | pg.Client | pg.PoolClient

const wrappers = new WeakMap<object, Queryable<unknown>>()

// By shape, since the user's pg may be another copy than ours.
const has = (value: unknown, ...names: string[]): boolean =>
  typeof value === 'object' && value !== null && names.every((name) => name in value)
export const isPool = (value: unknown): value is pg.Pool => has(value, 'connect', 'totalCount')
const isClient = (value: unknown): value is pg.Client =>
  has(value, 'query', 'connection', 'getTransactionStatus')

function wrap(source: unknown): Queryable<unknown> {
  if (isPool(source)) return new Runner(new PoolSource(source, DEFAULT_LIMITS), settingsOf({}))
  if (isClient(source)) return new Runner(new ClientSource(source, 'user'), settingsOf({}))
  const message = 'Expected a Database, a Transaction, or a Pool or Client of pg 8.21 or later.'
  throw new DataError('invalid_argument', message)
}

/**
 * Runs fragments on a pg pool or client, with the same rows and cancellation as a `Database`.
 * It never closes what it wraps. A `Queryable` is returned as it is.
 *
 * @example
 * ```ts
 * import { toQueryable } from '@qbe-kit/pg'
 * import { sql } from '@qbe-kit/sql'
 * import pg from 'pg'
 *
 * await toQueryable(new pg.Pool()).one(sql`SELECT date '2024-02-29' AS day`) // { day: '2024-02-29' }
 * ```
 */
export function toQueryable(source: pg.Pool | pg.Client | pg.PoolClient): Queryable
export function toQueryable<Same extends Queryable<unknown>>(source: Same): Same
export function toQueryable<Row>(source: QueryableSource<Row>): Queryable<Row>
export function toQueryable(source: QueryableSource): Queryable<unknown> {
  if (has(source, 'maybeOne', 'stream')) return source as Queryable<unknown>
  const wrapper = wrappers.get(source) ?? wrap(source)
  wrappers.set(source, wrapper)
  return wrapper
}
