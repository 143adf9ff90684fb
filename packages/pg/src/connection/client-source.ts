import type pg from 'pg'
import { DataError } from '../error.ts'
import { Gate } from './gate.ts'
import { Lease, type Owner, type Source } from './lease.ts'
import { onAbort } from './waiting.ts'

/** Lends one connection to one statement at a time. */
export class ClientSource implements Source {
  readonly #client: pg.Client
  readonly #owner: Owner
  readonly #isTimed: boolean
  readonly #gate = new Gate(1)
  #holder: { lease: Lease; occupation: string | undefined } | undefined

  constructor(client: pg.Client, owner: Owner, isTimed = true) {
    this.#isTimed = isTimed
    this.#client = client
    this.#owner = owner
  }

  get inTransaction(): boolean {
    return this.#owner === 'transaction' || this.#client.getTransactionStatus() === 'T'
  }

  acquire(signal?: AbortSignal, occupation?: string): Promise<Lease> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted()
      // The call may come from the very loop that holds the connection, and would wait for ever.
      const holder = this.#holder
      if (holder?.occupation !== undefined && !holder.lease.isReleased) {
        const message = `This connection is busy with ${holder.occupation}. Finish that first.`
        throw new DataError('connection_busy', message)
      }
      const admit = (): void => {
        stopListening()
        const lease = new Lease(this.#client, this.#owner, () => this.#gate.leave())
        if (!this.#isTimed) lease.timeoutMs = 0
        this.#holder = { lease, occupation }
        resolve(lease)
      }
      const stopListening = onAbort(signal, () => {
        this.#gate.withdraw(admit)
        reject(signal?.reason as Error)
      })
      this.#gate.enter(admit)
    })
  }
}
