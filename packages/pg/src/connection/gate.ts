/** A fixed number of places, given out in order of arrival. A waiter can withdraw. */
export class Gate {
  readonly #places: number
  readonly #waiters = new Set<() => void>()
  #taken = 0
  #onEmpty: (() => void) | undefined

  constructor(places: number) {
    this.#places = places
  }

  get isFull(): boolean {
    return this.#taken >= this.#places
  }

  get waiting(): number {
    return this.#waiters.size
  }

  /** Calls `admit` once it has a place, which it gives back with `leave`. */
  enter(admit: () => void): void {
    if (this.isFull) {
      this.#waiters.add(admit)
    } else {
      this.#taken++
      admit()
    }
  }

  withdraw(admit: () => void): void {
    this.#waiters.delete(admit)
  }

  leave(): void {
    for (const next of this.#waiters) {
      this.#waiters.delete(next)
      next()
      return
    }
    if (--this.#taken === 0) this.#onEmpty?.()
  }

  whenEmpty(): Promise<void> {
    return new Promise((resolve) => {
      if (this.#taken === 0) resolve()
      else this.#onEmpty = resolve
    })
  }
}
