/** One line of progress on standard error: redrawn on a terminal, and repeated now and then in a log. */
export class Progress {
  readonly #isTerminal = process.stderr.isTTY
  #label = ''
  #shownAt = 0

  /** Shows how far the step named `label` has come, from 0 to 1. */
  update(label: string, share: number): void {
    const interval = this.#isTerminal ? 100 : 2000
    if (label === this.#label && Date.now() - this.#shownAt < interval) return
    this.#label = label
    this.#shownAt = Date.now()
    const percent = Number.isFinite(share) ? ` ${Math.floor(Math.min(share, 1) * 100)}%` : ''
    this.clear()
    process.stderr.write(`${label}…${percent}${this.#isTerminal ? '' : '\n'}`)
  }

  /** Makes room for other output. */
  clear(): void {
    if (this.#isTerminal) process.stderr.write('\r\u001B[K')
  }
}
