import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'

const END = '-- end of answer'

export const quote = (text: string): string =>
  `'${text.replaceAll("'", "''").replaceAll('\0', '')}'`

/** One long-lived `sqlite3` process, so that a query pays for a pipe as ours pay for a socket. */
export class Sqlite {
  readonly #child
  readonly #lines: AsyncIterator<string, undefined>
  #problem = 'It ended.'

  constructor(file = ':memory:') {
    this.#child = spawn('sqlite3', ['-batch', '-bail', '-json', file])
    this.#child.on('error', ({ message }) => (this.#problem = `${message}. Is it installed?`))
    this.#child.stderr.on('data', (text) => (this.#problem = String(text)))
    // The reader reports it, with the cause.
    this.#child.stdin.on('error', () => undefined)
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]()
  }

  async query<Row>(statement: string): Promise<Row[]> {
    this.#child.stdin.write(`${statement};\n.print ${END}\n`)
    let json = ''
    for (;;) {
      const { value } = await this.#lines.next()
      if (value === undefined) throw new Error(`sqlite3: ${this.#problem}`)
      if (value === END) return JSON.parse(json || '[]') as Row[]
      json += value
    }
  }

  async close(): Promise<void> {
    const isRunning = this.#child.pid !== undefined && this.#child.exitCode === null
    this.#child.stdin.end()
    if (isRunning) await once(this.#child, 'exit')
  }
}
