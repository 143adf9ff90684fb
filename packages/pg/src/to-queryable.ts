import type pg from 'pg'
import { ClientSource } from './connection/client-source.ts'
import { DEFAULT_LIMITS, PoolSource } from './connection/pool-source.ts'
import { has, isClient, isPool, refusalOf, refuseLookalike } from './connection/supported.ts'
import { DataError } from './error.ts'
import type { Queryable } from './queryable.ts'
import { Runner, settingsOf } from './runner.ts'

/** What {@link toQueryable} takes. */
export type QueryableSource<Row = unknown> = Queryable<Row> | pg.Pool | pg.Client | pg.PoolClient

const wrappers = new WeakMap<object, Queryable<unknown>>()

function wrapClient(client: pg.Client, isTimed: boolean): Queryable<unknown> {
  const refusal = refusalOf(client)
  if (refusal) throw refusal
  return new Runner(new ClientSource(client, 'user', isTimed), settingsOf({}))
}

function wrap(source: unknown): Queryable<unknown> {
  refuseLookalike(source)
  if (isPool(source)) return new Runner(new PoolSource(source, DEFAULT_LIMITS), settingsOf({}))
  if (isClient(source)) return wrapClient(source, true)
  const message = 'Expected a Database, a Transaction, or a Pool or Client of pg 8.21 or later.'
  throw new DataError('invalid_argument', message)
}

/**
 * Runs fragments on a pg pool or client, with the same rows and cancellation as a `Database`.
 * It never closes what it wraps. A `Queryable` is returned as it is. `queryTimeout: false` lifts a
 * client's `query_timeout`, for long work such as building an index.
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
export function toQueryable(
  source: pg.Client | pg.PoolClient,
  options: { readonly queryTimeout: false },
): Queryable
export function toQueryable<Same extends Queryable<unknown>>(source: Same): Same
export function toQueryable<Row>(source: QueryableSource<Row>): Queryable<Row>
export function toQueryable(
  source: QueryableSource,
  options?: { readonly queryTimeout: false },
): Queryable<unknown> {
  if (options?.queryTimeout === false && isClient(source)) return wrapClient(source, false)
  if (has(source, 'maybeOne', 'stream')) return source as Queryable<unknown>
  const wrapper = wrappers.get(source) ?? wrap(source)
  wrappers.set(source, wrapper)
  return wrapper
}
