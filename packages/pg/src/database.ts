import type pg from 'pg'
import type { CallOptions, TransactionOptions } from './options.ts'
import type { Session, Transaction } from './queryable.ts'
import type { ObjectRow } from './rows/factories.ts'
import type { RegisteredType } from './types/register-type.ts'

/** The answer of `health`. */
export interface Health {
  /** Whether the server answered. */
  readonly ok: boolean
  readonly latencyMs: number
  /** Why it did not. */
  readonly error?: unknown
  /** Open connections, the unused ones among them, and calls that are waiting for one. */
  readonly connections: { readonly total: number; readonly idle: number; readonly waiting: number }
}

/** A pool of connections with its own row factory and type adapters. */
export interface Database<Default = ObjectRow> extends Session<Default> {
  /** The underlying pool, for libraries that want one. */
  readonly pool: pg.Pool
  /** Commits when `work` resolves and rolls back when it rejects. */
  transaction<T>(
    work: (tx: Transaction<Default>) => T | Promise<T>,
    options?: TransactionOptions,
  ): Promise<T>
  /**
   * Resolves, once it is listening, to the function that stops it. A lost connection is opened
   * again and `onReconnect` is called, since notifications sent in between are gone.
   */
  listen(
    channel: string,
    onMessage: (payload: string) => unknown,
    options?: { readonly onReconnect?: () => unknown },
  ): Promise<() => Promise<void>>
  /**
   * Looks a type up by name, with its array type and the types it is made of. Composites then
   * load as objects, ranges as `PgRange` and arrays as arrays. `load` replaces the type's loader.
   */
  registerType(
    name: string,
    options?: { readonly load?: (text: string) => unknown },
  ): Promise<RegisteredType>
  /** Says what to send for instances of a class, in parameters, COPY and `inline`. */
  registerDumper<T extends object>(
    Class: abstract new (...args: never[]) => T,
    dump: (value: T) => unknown,
  ): void
  /** Asks the server for an answer, within `acquireTimeoutMs` by default. Never rejects. */
  health(options?: CallOptions): Promise<Health>
  /** Refuses new calls and waits for the others, for `timeoutMs` (default 10 s) at most. */
  close(options?: { readonly timeoutMs?: number }): Promise<void>
}
