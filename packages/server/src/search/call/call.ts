import type { Plan } from '@qbe-kit/core'
import { rows, type Queryable, type RowFactory } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { StatementEvent } from '../options.ts'
import type { Settings } from '../settings.ts'
import type { Pin } from '../text/pin.ts'
import type { Reading } from '../text/reading.ts'
import { isDatabase } from './connection.ts'
import { quietly, type Attempt } from './failure.ts'
import type { Loading } from './rows.ts'
import { withPlan, type Scoped, type Where } from './scopes.ts'

export type Row = Record<string, unknown>

/** A call whose input has been checked. */
export interface Request extends Attempt {
  readonly name: StatementEvent['call']
  readonly context: unknown
  readonly signal: AbortSignal | undefined
  readonly startedAt: number
  /** From the cursor: what typed text was taken to mean on the first page. */
  readonly pins?: readonly Pin[]
}

/** At the default 4 MB, the bitmap of a common word turns lossy and a count takes four times as long. */
const TUNING = sql`SELECT set_config('jit', 'off', true),
  set_config('work_mem', greatest(pg_size_bytes(current_setting('work_mem')) / 1024, 32768)::text, true)`

/** One call on its connection. Every statement goes through here. */
export class Call {
  readonly settings: Settings
  readonly plan: Plan
  readonly where: Where
  readonly scoped: Scoped
  readonly signal: AbortSignal
  readonly db: Queryable<unknown>
  /** What each helper's typed text is taken to mean. The plan goes by it already. */
  readings: readonly Reading[] = []
  /** When the call was made, by `performance.now()`. */
  readonly startedAt: number
  readonly #request: Request
  #isTuned = false

  constructor(
    settings: Settings,
    request: Request,
    scoped: Scoped,
    signal: AbortSignal,
    db: Queryable<unknown>,
  ) {
    this.settings = settings
    this.plan = scoped.plan
    this.where = scoped.where
    this.scoped = scoped
    this.signal = signal
    this.db = db
    this.startedAt = request.startedAt
    this.#request = request
  }

  /** The app's own loaders are for its rows, which are read as `loadingOf` says. */
  async query<Result = Row>(
    statement: Fragment,
    { row, timestamps, ownArrays, registeredTypes }: Loading<Result> = { registeredTypes: false },
  ): Promise<Result[]> {
    const end = this.observe(statement)
    try {
      const result = await this.db.query(statement, {
        row: row ?? (rows.object as RowFactory<Result>),
        signal: this.signal,
        timestamps,
        ownArrays,
        registeredTypes,
      })
      end()
      return result
    } catch (error) {
      end(error)
      throw error
    }
  }

  /** For a statement that always gives one row. */
  async one<Result>(statement: Fragment): Promise<Result> {
    return (await this.query<Result>(statement))[0] as Result
  }

  /**
   * PostgreSQL overestimates samples and unnested arrays so far that it compiles them, which takes
   * longer than running them. The setting lasts for a transaction, so it is safe behind a pooler.
   */
  async withoutJit<Result>(work: (call: Call) => Promise<Result>): Promise<Result> {
    if (this.#isTuned) return work(this)
    const run = async (db: Queryable<unknown>): Promise<Result> => {
      const call = new Call(this.settings, this.#request, this.scoped, this.signal, db)
      await call.query(TUNING)
      call.#isTuned = true
      return work(call)
    }
    return isDatabase(this.db)
      ? this.db.transaction(run, { readOnly: true, signal: this.signal })
      : run(this.db)
  }

  /** This call under another plan, such as the one that its typed text was interpreted into. */
  under(plan: Plan, readings: readonly Reading[] = []): Call {
    const scoped = withPlan(this.scoped, plan)
    const call = new Call(this.settings, this.#request, scoped, this.signal, this.db)
    call.readings = readings
    call.#isTuned = this.#isTuned
    return call
  }

  /** Starts timing a statement. Call the result when it ends. */
  observe(statement: Fragment): (error?: unknown) => void {
    const { onStatement, logValues, select } = this.settings.options
    const { name, context } = this.#request
    const start = performance.now()
    return (error) => {
      if (!onStatement && error === undefined) return
      const durationMs = performance.now() - start
      const { text, values } = statement.query()
      const { scope, relatedScopes } = this.scoped
      const foreign = [select, ...(scope ? [scope] : []), ...relatedScopes.values()]
      if (error !== undefined) this.#request.failed = { text, values, foreign }
      const event = {
        call: name,
        text,
        durationMs,
        ...(logValues && { values }),
        ...(error !== undefined && { error }),
      }
      quietly(() => onStatement?.(event, context))
    }
  }
}
