import { sql } from '@qbe-kit/sql'
import pg from 'pg'
import { callHook } from '../error.ts'
import { isServerError, toConnectError, toLostError } from '../transient.ts'
import { PATIENCE_MS } from './lease.ts'
import { clientClassOf } from './pg-internals.ts'
import { closedError } from './pool-source.ts'
import { ignore, settlesWithin } from './waiting.ts'

export interface Subscription {
  readonly channel: string
  readonly onMessage: (payload: string) => unknown
  readonly onReconnect?: () => unknown
}

const FIRST_RETRY_MS = 100
const LONGEST_RETRY_MS = 5000

/** One connection outside the pool for all channels, open while anybody listens. */
export class Listener {
  readonly #Client: typeof pg.Client
  readonly #config: pg.ClientConfig
  readonly #subscriptions = new Set<Subscription>()
  readonly #interrupted = new Set<Subscription>()
  readonly #channels = new Set<string>()
  #client: pg.Client | undefined
  #latest = Promise.resolve()
  #retry: NodeJS.Timeout | undefined
  #retryMs = FIRST_RETRY_MS
  #isClosed = false

  constructor(pool: pg.Pool, timeoutMs: number) {
    const { options } = pool
    this.#Client = clientClassOf(pool) ?? pg.Client
    // pg makes the password non-enumerable.
    const timeouts = { connectionTimeoutMillis: timeoutMs, query_timeout: timeoutMs }
    this.#config = { ...options, password: options.password, keepAlive: true, ...timeouts }
  }

  async add(subscription: Subscription): Promise<() => Promise<void>> {
    if (this.#isClosed) throw closedError()
    sql.identifier(subscription.channel)
    const remove = async (): Promise<void> => {
      this.#interrupted.delete(subscription)
      if (this.#subscriptions.delete(subscription)) await this.#update().catch(ignore)
    }
    this.#subscriptions.add(subscription)
    try {
      await this.#update()
    } catch (error) {
      void remove()
      throw error
    }
    return remove
  }

  async close(): Promise<void> {
    this.#isClosed = true
    this.#subscriptions.clear()
    this.#interrupted.clear()
    await this.#update()
  }

  /** Brings the connection in line with the subscriptions, one change at a time. */
  #update(): Promise<void> {
    const update = this.#latest.then(() => this.#apply())
    this.#latest = update.catch(() => this.#recover())
    return update
  }

  async #apply(): Promise<void> {
    clearTimeout(this.#retry)
    const wanted = new Set(Array.from(this.#subscriptions, ({ channel }) => channel))
    if (wanted.size === 0) return this.#disconnect()
    const client = this.#client ?? (await this.#connect())
    for (const channel of new Set([...wanted, ...this.#channels])) {
      if (wanted.has(channel) === this.#channels.has(channel)) continue
      const verb = wanted.has(channel) ? sql`LISTEN` : sql`UNLISTEN`
      await client.query(sql`${verb} ${sql.identifier(channel)}`.query()).catch((e: unknown) => {
        throw isServerError(e) ? e : toLostError(e)
      })
      if (!this.#channels.delete(channel)) this.#channels.add(channel)
    }
    this.#retryMs = FIRST_RETRY_MS
    for (const { onReconnect = ignore } of this.#interrupted) callHook('onReconnect', onReconnect)
    this.#interrupted.clear()
  }

  async #connect(): Promise<pg.Client> {
    const client = new this.#Client(this.#config)
    client.on('error', () => {
      if (this.#client === client) this.#recover()
    })
    client.on('notification', ({ channel, payload = '' }) => {
      for (const { channel: wanted, onMessage } of this.#subscriptions) {
        if (wanted === channel) callHook(`The listener on "${channel}"`, () => onMessage(payload))
      }
    })
    await client.connect().catch((error: unknown) => {
      client.connection.stream.destroy()
      throw toConnectError(error)
    })
    this.#channels.clear()
    return (this.#client = client)
  }

  async #disconnect(): Promise<void> {
    const client = this.#client
    this.#client = undefined
    if (client) await settlesWithin(client.end(), PATIENCE_MS)
    client?.connection.stream.destroy()
  }

  #recover(): void {
    void this.#disconnect()
    for (const subscription of this.#subscriptions) this.#interrupted.add(subscription)
    clearTimeout(this.#retry)
    this.#retry = setTimeout(() => void this.#update().catch(ignore), this.#retryMs)
    this.#retryMs = Math.min(this.#retryMs * 2, LONGEST_RETRY_MS)
  }
}
