import { QbeError } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { setTimeout as sleep } from 'node:timers/promises'
import { quietly } from '../../search/call/failure.ts'
import { attempt, inTransaction, isRefusal, type Refusal } from '../connection.ts'
import type { ApplyEvent, ApplyOptions, ApplyResult } from './options.ts'

const LOCK_NOT_AVAILABLE = '55P03'
const TURN = sql`SELECT pg_try_advisory_lock(hashtext('qbe-kit apply')) AS taken`

/** One application of registries: its connection, and the record of what it did. */
export class Run {
  readonly db: Queryable
  readonly options: ApplyOptions
  readonly result: ApplyResult = { changes: [], warnings: [] }

  constructor(db: Queryable, options: ApplyOptions) {
    this.db = db
    this.options = options
  }

  /**
   * One run at a time in a database, since extensions and functions are shared. It polls: a session
   * waiting inside pg_advisory_lock would deadlock with the holder's CREATE INDEX CONCURRENTLY.
   */
  async takeTurn(): Promise<void> {
    for (let tries = 0; !(await this.db.one<{ taken: boolean }>(TURN)).taken; tries++) {
      if (tries === 0) this.#tell({ kind: 'waiting', message: 'Waiting for another apply to end' })
      await this.#pause(200)
    }
  }

  warn(message: string): void {
    if (this.result.warnings.includes(message)) return
    this.result.warnings.push(message)
    this.#tell({ kind: 'warning', message })
  }

  /** Runs a statement that is not worth a report, unless it fails. */
  async execute(purpose: string, statement: Fragment): Promise<void> {
    const outcome = await attempt(this.db.execute(statement, { signal: this.options.signal }))
    if (isRefusal(outcome)) throw failure(purpose, outcome)
  }

  /** Reports a step round `work`, which by default runs the statement. */
  async step(
    message: string,
    statement: Fragment,
    work = (): Promise<void> => this.execute(message, statement),
  ): Promise<void> {
    const event = { message, sql: statement.inline() }
    const startedAt = performance.now()
    this.#tell({ kind: 'step', ...event })
    await work()
    this.#tell({ kind: 'done', ...event, durationMs: performance.now() - startedAt })
  }

  async change(message: string, statement: Fragment, work?: () => Promise<void>): Promise<void> {
    await this.step(message, statement, work)
    this.result.changes.push(statement.inline())
  }

  /**
   * A change that locks others out, in one transaction with `around`. While it waits for its lock
   * they queue behind it, so it gives way each second and tries again.
   */
  async blockingChange(
    message: string,
    statement: Fragment,
    around: { before?: () => Promise<void>; after?: readonly Fragment[] } = {},
  ): Promise<void> {
    const once = async (): Promise<void> => {
      await this.db.execute(sql`SET LOCAL lock_timeout = '1s'`)
      await around.before?.()
      for (const each of [statement, ...(around.after ?? [])]) {
        await this.db.execute(each, { signal: this.options.signal })
      }
    }
    await this.change(message, statement, async () => {
      for (let tries = 0; ; tries++) {
        const outcome = await attempt(inTransaction(this.db, 'COMMIT', once))
        if (!isRefusal(outcome)) return
        if (outcome.code !== LOCK_NOT_AVAILABLE) throw failure(message, outcome)
        if (tries === 0) this.#tell({ kind: 'waiting', message: 'Waiting for a lock on the table' })
        await this.#pause(1000)
      }
    })
  }

  async #pause(ms: number): Promise<void> {
    await sleep(ms)
    this.options.signal?.throwIfAborted()
  }

  #tell(event: ApplyEvent): void {
    quietly(() => this.options.onProgress?.(event))
  }
}

export function failure(purpose: string, cause: Refusal): QbeError {
  const advice = cause.code.startsWith('22')
    ? ' A stored value does not cast: `qbe doctor` finds the rows, and lenient: true passes over them.'
    : cause.code === '54000'
      ? ' A stored value is too long: search it with contains(), or set index: false.'
      : ''
  return new QbeError('internal', `${purpose} failed: ${cause.message}.${advice}`, { cause })
}
