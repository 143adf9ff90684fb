import { QbeError } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type pg from 'pg'
import { setTimeout as sleep } from 'node:timers/promises'
import { quietly } from '../../search/call/failure.ts'
import { attempt, inTransaction, isRefusal, type Refusal } from '../connection.ts'
import type { ApplyEvent, ApplyOptions, ApplyResult } from './options.ts'
import { LOCK_WAIT } from '../catalog.ts'

const LOCK_NOT_GIVEN = /^(55P03|40P01)$/
const PAUSE_MS = { first: 250, longest: 4000 }
const TURN = sql`SELECT pg_try_advisory_lock(hashtext('qbe-kit apply')) AS taken`

/** One application of registries: its connection, and the record of what it did. */
export class Run {
  readonly db: Queryable
  readonly options: ApplyOptions
  readonly result: ApplyResult = { changes: [], warnings: [] }

  /** Opens one more connection to the same database. */
  readonly connect: () => Promise<pg.Client>

  constructor(db: Queryable, options: ApplyOptions, connect: Run['connect']) {
    this.connect = connect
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

  async change(message: string, statement: Fragment): Promise<void> {
    await this.step(message, statement)
    this.result.changes.push(statement.inline())
  }

  async blockingChange(...args: Parameters<Run['blockingStep']>): Promise<void> {
    await this.blockingStep(...args)
    this.result.changes.push(args[1].inline())
  }

  /**
   * A step that locks others out, in one transaction with `around`. While it waits for its lock
   * they queue behind it, so it soon gives way, and tries again.
   */
  async blockingStep(
    message: string,
    statement: Fragment,
    around: { before?: () => Promise<void>; after?: readonly Fragment[] } = {},
  ): Promise<void> {
    const once = async (): Promise<void> => {
      await this.db.execute(sql`SELECT set_config('lock_timeout', ${LOCK_WAIT}, true)`)
      await around.before?.()
      for (const each of [statement, ...(around.after ?? [])]) {
        await this.db.execute(each, { signal: this.options.signal })
      }
    }
    await this.step(message, statement, async () => {
      for (let tries = 0; ; tries++) {
        const outcome = await attempt(inTransaction(this.db, 'COMMIT', once))
        if (!isRefusal(outcome)) return
        if (!LOCK_NOT_GIVEN.test(outcome.code)) throw failure(message, outcome)
        await this.giveWay(tries, 'Waiting for a lock on the table')
      }
    })
  }

  /** Pauses for longer after each try, so that the app has the table for most of the time. */
  async giveWay(tries: number, message: string): Promise<void> {
    if (tries === 0) this.#tell({ kind: 'waiting', message })
    await this.#pause(Math.min(PAUSE_MS.first * 2 ** tries, PAUSE_MS.longest))
  }

  async #pause(ms: number): Promise<void> {
    await sleep(ms, undefined, { signal: this.options.signal }).catch(() => undefined)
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
  // These are mended in the registry: a missing column, or a kind of table that will not do.
  const code = /^(42703|0A000)$/.test(cause.code) ? 'invalid_definition' : 'internal'
  return new QbeError(code, `${purpose} failed: ${cause.message}.${advice}`, { cause })
}
