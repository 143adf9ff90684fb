import { QbeError } from '@qbe-kit/core'

/** The longest delay that a timer takes. */
const LONGEST = 2 ** 31 - 1

/** A signal that fires when the database has been waited on too long, or the caller has gone. */
export class Deadline {
  readonly #controller = new AbortController()
  readonly #timer: NodeJS.Timeout
  readonly #caller: AbortSignal | undefined
  #isWaiting = true
  #reject: ((reason: QbeError) => void) | undefined

  constructor(milliseconds: number, caller: AbortSignal | undefined) {
    this.#timer = setTimeout(
      () => {
        if (!this.#isWaiting) return
        const message = `The search took longer than ${milliseconds} ms (the timeout limit).`
        this.#abort(new QbeError('timeout', message))
      },
      Math.min(milliseconds, LONGEST),
    )
    this.#caller = caller
    if (caller?.aborted) this.#cancel()
    else caller?.addEventListener('abort', this.#cancel)
  }

  get signal(): AbortSignal {
    return this.#controller.signal
  }

  /** Time that the consumer of a stream takes does not count. */
  pause(): void {
    this.#isWaiting = false
  }

  restart(): void {
    this.#isWaiting = true
    this.#timer.refresh()
  }

  /** Settles with the work, or at the deadline if the user's own code is what hangs. */
  race<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.#reject = reject
      if (this.signal.aborted) reject(this.signal.reason as QbeError)
      work.then(resolve, reject)
    })
  }

  /** tRPC fires its signal after a successful response too, so stop listening. */
  clear(): void {
    clearTimeout(this.#timer)
    this.#caller?.removeEventListener('abort', this.#cancel)
  }

  #abort(reason: QbeError): void {
    this.#controller.abort(reason)
    this.#reject?.(this.signal.reason as QbeError)
  }

  readonly #cancel = (): void => {
    const cause: unknown = this.#caller?.reason
    this.#abort(new QbeError('cancelled', 'The search was cancelled.', { cause }))
  }
}
