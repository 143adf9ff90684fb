import { sql } from '@qbe-kit/sql'
import type pg from 'pg'
import { checkInteger, limitsOf, poolOf } from './connection/create-pool.ts'
import { PATIENCE_MS } from './connection/lease.ts'
import { Listener } from './connection/listener.ts'
import { PoolSource } from './connection/pool-source.ts'
import { isClient, isPool, refuseLookalike } from './connection/supported.ts'
import { settlesWithin } from './connection/waiting.ts'
import type { Database, Health } from './database.ts'
import { DataError } from './error.ts'
import type { CallOptions, DatabaseOptions, TransactionOptions } from './options.ts'
import type { Transaction } from './queryable.ts'
import type { ObjectRow } from './rows/factories.ts'
import { Runner, settingsOf, type Settings } from './runner.ts'
import { runTransaction } from './transaction.ts'
import { registerType, type RegisteredType } from './types/register-type.ts'

class PooledDatabase<Default> extends Runner<Default> implements Database<Default> {
  readonly #pool: pg.Pool
  readonly #ownsPool: boolean
  readonly #source: PoolSource
  readonly #settings: Settings
  readonly #listener: Listener
  readonly #timeoutMs: number
  #closing: Promise<void> | undefined

  constructor(options: DatabaseOptions<Default>) {
    const limits = limitsOf(options)
    const settings = settingsOf(options)
    const pool = poolOf(options, limits)
    const source = new PoolSource(pool, limits)
    super(source, settings)
    this.#pool = pool
    this.#ownsPool = pool !== options.pool
    this.#source = source
    this.#settings = settings
    this.#timeoutMs = limits.acquireTimeoutMs
    this.#listener = new Listener(pool, limits.acquireTimeoutMs)
  }

  // A getter, so that logging a database does not print the URL with its password.
  get pool(): pg.Pool {
    return this.#pool
  }

  transaction<T>(
    work: (tx: Transaction<Default>) => T | Promise<T>,
    options: TransactionOptions = {},
  ): Promise<T> {
    return runTransaction(this.#source, this.#settings, work, options)
  }

  listen(
    channel: string,
    onMessage: (payload: string) => unknown,
    options?: { onReconnect?: () => unknown },
  ): Promise<() => Promise<void>> {
    return this.#listener.add({ channel, onMessage, onReconnect: options?.onReconnect })
  }

  async registerType(
    name: string,
    options?: { load?: (text: string) => unknown },
  ): Promise<RegisteredType> {
    const type = await registerType(this.#source, this.#settings, name)
    if (options?.load) this.#settings.loaders.register(type.oid, options.load)
    return type
  }

  registerDumper<T extends object>(
    Class: abstract new (...args: never[]) => T,
    dump: (value: T) => unknown,
  ): void {
    this.#settings.dumpers.register(Class.prototype, dump)
  }

  async health({
    signal = AbortSignal.timeout(this.#timeoutMs),
  }: CallOptions = {}): Promise<Health> {
    const started = performance.now()
    const outcome = await this.execute(sql`SELECT 1`, { signal }).then(
      () => ({ ok: true }),
      (error: unknown) => ({ ok: false, error }),
    )
    const { totalCount: total, idleCount: idle, waitingCount } = this.#pool
    const connections = { total, idle, waiting: waitingCount + this.#source.waiting }
    return { ...outcome, latencyMs: performance.now() - started, connections }
  }

  async close({ timeoutMs = 10_000 } = {}): Promise<void> {
    checkInteger('timeoutMs', timeoutMs, 0)
    await (this.#closing ??= this.#close(timeoutMs))
  }

  async #close(timeoutMs: number): Promise<void> {
    await Promise.all([this.#source.drain(timeoutMs), this.#listener.close()])
    // The pool waits for ever on a client that its user took and never released.
    if (this.#ownsPool) await settlesWithin(this.#pool.end(), Math.max(timeoutMs, PATIENCE_MS))
  }
}

/**
 * Makes a {@link Database} from a URL, options or an existing pool. It connects on first use.
 *
 * @example
 * ```ts
 * import { createDatabase } from '@qbe-kit/pg'
 * import { sql } from '@qbe-kit/sql'
 *
 * const db = createDatabase() // reads DATABASE_URL
 * await db.one(sql`SELECT ${2}::int + 2 AS sum`) // { sum: 4 }
 * await db.close()
 * ```
 */
export function createDatabase<Row = ObjectRow>(
  source: string | pg.Pool | DatabaseOptions<Row> = {},
): Database<NoInfer<Row>> {
  if (typeof source === 'string') return new PooledDatabase({ url: source })
  refuseLookalike(source)
  if (isClient(source)) {
    const message = 'createDatabase takes a pool. For a Client, use toQueryable.'
    throw new DataError('invalid_argument', message)
  }
  return new PooledDatabase(isPool(source) ? { pool: source } : source)
}
