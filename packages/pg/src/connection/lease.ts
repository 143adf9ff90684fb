import type pg from 'pg'
import { isFatal, isServerError, toLostError } from '../transient.ts'
import { cancelStatement } from './cancel.ts'
import { enqueue, hasSentAhead, queryTimeoutOf } from './pg-internals.ts'
import { timeoutError } from './query-timeout.ts'
import { ignore, onAbort, settlesWithin } from './waiting.ts'

/** Where statements get their connection. */
export interface Source {
  /** `occupation` names a use that keeps the connection while the caller's own code runs. */
  acquire(signal?: AbortSignal, occupation?: string): Promise<Lease>
  /** Whether statements run inside a transaction that outlasts them. */
  readonly inTransaction: boolean
}

/** Who has the connection after this lease: the pool, our transaction, or the user. */
export type Owner = 'pool' | 'transaction' | 'user'

interface Health {
  lost?: Error
  retired?: boolean
}

/** How long a caller waits for a server that may have gone silent. */
export const PATIENCE_MS = 1000
const CANCEL_TIMEOUT_MS = { pool: 2000, transaction: 2000, user: 30_000 }
const healths = new WeakMap<pg.Client, Health>()

function healthOf(client: pg.Client): Health {
  const known = healths.get(client)
  if (known) return known
  const health: Health = {}
  // Without a listener, a checked-out client that loses its connection ends the process.
  client.on('error', (error) => (health.lost ??= error))
  healths.set(client, health)
  return health
}

/** The sole use of one connection, until `release`. */
export class Lease {
  readonly client: pg.Client
  readonly owner: Owner
  /** pg's `query_timeout`, which is kept here in place of pg. 0 for none. */
  timeoutMs: number
  /** How long an aborted statement may take to end by itself, and so save the connection. */
  cancelAfterMs = 0
  readonly #health: Health
  readonly #giveBack: (isReusable: boolean) => void
  #isQueued = false
  #isAborted = false
  #isReleased = false
  #cancelling: Promise<void> | undefined

  constructor(client: pg.Client, owner: Owner, giveBack: (isReusable: boolean) => void) {
    this.client = client
    this.owner = owner
    this.timeoutMs = queryTimeoutOf(client)
    this.#health = healthOf(client)
    this.#giveBack = giveBack
  }

  get isReleased(): boolean {
    return this.#isReleased
  }

  get isAborted(): boolean {
    return this.#isAborted
  }

  submit(query: pg.Submittable): void {
    if (this.#health.lost) throw toLostError(this.#health.lost)
    if (this.owner === 'user') {
      // It may have to wait behind the user's own query, which an abort must not cancel.
      const start: (connection: pg.Connection) => unknown = query.submit.bind(query)
      this.#isQueued = true
      query.submit = (connection) => {
        this.#isQueued = false
        return this.#isAborted ? new Error('Aborted before it was sent') : start(connection)
      }
    }
    enqueue(this.client, query)
  }

  /** The outcome of what was submitted, which an abort or the time limit stops on the server. */
  watch<T>(outcome: Promise<T>, signal?: AbortSignal, isTimed = true): Promise<T> {
    return new Promise((resolve, reject) => {
      const stop = (reason: Error): void => {
        if (!this.#isAborted) void this.#abort(outcome).then(() => reject(reason))
      }
      const stopTimer = isTimed ? this.startTimer(stop) : ignore
      const stopListening = onAbort(signal, () => stop(signal?.reason as Error))
      outcome.then(
        (value) => {
          stopTimer()
          stopListening()
          if (!this.#isAborted) resolve(value)
        },
        (error: unknown) => {
          stopTimer()
          stopListening()
          if (!this.#isAborted) reject(this.#diagnose(error))
        },
      )
    })
  }

  /** Times one wait for the server. Returns the function that ends it. */
  startTimer(onTimeout: (error: Error) => void): () => void {
    if (this.timeoutMs === 0) return ignore
    const timer = setTimeout(() => onTimeout(timeoutError(this.timeoutMs)), this.timeoutMs)
    return () => clearTimeout(timer)
  }

  /** Keeps the connection from going back into the pool. */
  retire(): void {
    this.#health.retired = true
  }

  /** Cuts a connection that does not answer, unless it is the user's. */
  sever(why: string): void {
    if (this.owner !== 'user') this.abandon(why)
  }

  /** Cuts a connection that can serve nobody any more. */
  abandon(why: string): void {
    this.#health.lost ??= new Error(why)
    this.client.connection.stream.destroy()
  }

  /** Runs `tidy` once an aborted statement has ended, if the abort had to cancel it. */
  afterCancel(tidy: () => unknown): void {
    this.#cancelling = this.#cancelling?.then(() => void tidy())
  }

  release(): void {
    if (this.#isReleased) return
    this.#isReleased = true
    // A pooler needs the connection open to route the cancel request.
    const giveBack = (): void => this.#giveBack(!this.#health.lost && !this.#health.retired)
    if (this.#cancelling) void this.#cancelling.then(giveBack)
    else giveBack()
  }

  async #abort(outcome: Promise<unknown>): Promise<void> {
    this.#isAborted = true
    // The request would hit a query of the user's.
    if (this.#isQueued || (this.owner === 'user' && hasSentAhead(this.client))) return
    this.#cancelling = this.#cancel(outcome)
    if (this.owner === 'pool' || (await settlesWithin(this.#cancelling, PATIENCE_MS))) return
    this.sever('the server did not answer a cancel request')
    if (this.owner === 'transaction') this.#cancelling = undefined
  }

  async #cancel(outcome: Promise<unknown>): Promise<void> {
    if (this.cancelAfterMs > 0 && (await settlesWithin(outcome, this.cancelAfterMs))) {
      await outcome.catch(() => this.retire())
      return
    }
    // The request may arrive late, and would hit the next caller's statement.
    this.retire()
    await cancelStatement(this.client, outcome, CANCEL_TIMEOUT_MS[this.owner])
  }

  #diagnose(error: unknown): Error {
    if (!isServerError(error)) {
      this.retire()
      return toLostError(this.#health.lost ?? error)
    }
    // The error comes before the hang-up, and pg would lend the connection out in between.
    if (isFatal(error)) this.#health.lost ??= error
    return error
  }
}
