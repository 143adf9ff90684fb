import type pg from 'pg'
import { DataError } from '../error.ts'
import { toConnectError } from '../transient.ts'
import { followStreams } from './cancel.ts'
import { Gate } from './gate.ts'
import { Lease, type Source } from './lease.ts'
import { checkPool, refusalOf } from './supported.ts'
import { ignore, onAbort, settlesWithin } from './waiting.ts'

export interface QueueLimits {
  readonly maxWaiting: number
  readonly acquireTimeoutMs: number
}

export const DEFAULT_LIMITS: QueueLimits = { maxWaiting: 1000, acquireTimeoutMs: 5000 }

export const closedError = (): DataError =>
  new DataError('database_closed', 'The database has been closed.')

/** Lends a pool's connections. Callers wait here, since nobody can leave pg's own queue. */
export class PoolSource implements Source {
  readonly inTransaction = false
  readonly #pool: pg.Pool
  readonly #limits: QueueLimits
  readonly #gate: Gate
  readonly #leases = new Set<Lease>()
  #state: 'open' | 'draining' | 'closed' = 'open'

  constructor(pool: pg.Pool, limits: QueueLimits) {
    checkPool(pool)
    followStreams(pool)
    this.#pool = pool
    this.#limits = limits
    this.#gate = new Gate(pool.options.max)
    // The pool drops an idle connection that fails, and ends the process if nobody listens.
    if (!pool.listeners('error').includes(ignore)) pool.on('error', ignore)
  }

  get waiting(): number {
    return this.#gate.waiting
  }

  acquire(signal?: AbortSignal): Promise<Lease> {
    const gate = this.#gate
    const { maxWaiting, acquireTimeoutMs } = this.#limits
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted()
      if (this.#state !== 'open') throw closedError()
      if (gate.isFull && gate.waiting >= maxWaiting) {
        const message = `Every connection is in use and ${maxWaiting} calls are waiting (maxWaiting).`
        throw new DataError('pool_exhausted', message)
      }
      let isWanted = true
      const stopWaiting = (): void => {
        isWanted = false
        clearTimeout(timer)
        stopListening()
      }
      const refuse = (error: Error): void => {
        stopWaiting()
        gate.withdraw(connect)
        reject(error)
      }
      const connect = (): void =>
        this.#connect(refuse, (lease) => {
          if (isWanted) resolve(lease)
          else lease.release()
          stopWaiting()
        })
      // A timer and a listener are slow, and an idle connection arrives before either could matter.
      const mustWait = gate.isFull || this.#pool.idleCount <= this.#pool.waitingCount
      const timeOut = (): void => {
        const message = `No connection within ${acquireTimeoutMs} ms (acquireTimeoutMs).`
        refuse(new DataError('acquire_timeout', message))
      }
      const timer = mustWait ? setTimeout(timeOut, acquireTimeoutMs) : undefined
      const stopListening = mustWait
        ? onAbort(signal, () => refuse(signal?.reason as Error))
        : ignore
      gate.enter(connect)
    })
  }

  /** Refuses new calls, lets those under way finish, and cuts off the ones that take too long. */
  async drain(timeoutMs: number): Promise<void> {
    this.#state = 'draining'
    await settlesWithin(this.#gate.whenEmpty(), timeoutMs)
    this.#state = 'closed'
    for (const lease of this.#leases) {
      lease.sever('the database was closed')
      lease.release()
    }
  }

  #connect(onError: (error: Error) => void, onLease: (lease: Lease) => void): void {
    const isClosed = (): boolean => this.#state === 'closed' || this.#pool.ending
    const fail = (cause?: unknown): void => {
      if (isClosed()) onError(closedError())
      else onError(cause instanceof DataError ? cause : toConnectError(cause))
      queueMicrotask(() => this.#gate.leave())
    }
    try {
      // A callback, because the client needs its error listener before pg reads any further.
      this.#pool.connect((error, client) => {
        const refusal = client && refusalOf(client)
        if (client && !refusal && !isClosed()) {
          onLease(this.#lend(client))
        } else {
          client?.release()
          fail(refusal ?? error)
        }
      })
    } catch (error) {
      fail(error)
    }
  }

  #lend(client: pg.PoolClient): Lease {
    const lease = new Lease(client, 'pool', (isReusable) => {
      const keep = isReusable && client.getTransactionStatus() === 'I'
      this.#leases.delete(lease)
      client.release(!keep)
      // A polite goodbye would wait for ever on a silent server.
      if (!keep) client.connection.stream.destroy()
      this.#gate.leave()
    })
    this.#leases.add(lease)
    return lease
  }
}
