import type { Field, Plan, Ranking } from '@qbe-kit/core'
import {
  queryAll,
  rows,
  type LoadOptions,
  type Queryable,
  type StatementOptions,
} from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import { setImmediate as nextTurn } from 'node:timers/promises'
import type { StatementEvent } from '../options.ts'
import type { Settings } from '../settings.ts'
import { quietly, type Attempt } from './failure.ts'
import { withPlan, type Scoped, type Where } from './scopes.ts'

export type Row = Record<string, unknown>
export type ServerSettings = NonNullable<StatementOptions['settings']>

/** A call whose input has been checked. */
export interface Request extends Attempt {
  readonly name: StatementEvent['call']
  readonly context: unknown
  readonly signal: AbortSignal | undefined
  /** The role may not read every column, so statements must name those that it may. */
  namesColumns?: boolean
}

/** What one helper's ranker has prepared. */
export interface PreparedRanking extends Ranking {
  readonly field: Field
}

interface CallParts {
  readonly settings: Settings
  readonly request: Request
  readonly scoped: Scoped
  readonly signal: AbortSignal
  readonly db: Queryable<unknown>
  readonly rankings?: readonly PreparedRanking[]
  readonly serverSettings?: ServerSettings
  readonly columns?: readonly Fragment[]
}

/**
 * A cancel costs its connection, and a new one costs the server far more than a short read does.
 * So a statement that nobody waits for any more gets this long to end by itself.
 */
const CANCEL_AFTER_MS = 100

/** One call on its connection. Every statement goes through here. */
export class Call {
  readonly settings: Settings
  readonly plan: Plan
  readonly where: Where
  readonly scoped: Scoped
  readonly signal: AbortSignal
  readonly db: Queryable<unknown>
  /** The plan goes by their conditions and scores already. */
  readonly rankings: readonly PreparedRanking[]
  /** Every column of the table that the role may read. */
  readonly columns: Fragment
  readonly #parts: CallParts
  #batch: { statements: Fragment[]; results: Promise<Row[][]> } | undefined

  constructor(parts: CallParts) {
    this.#parts = parts
    this.settings = parts.settings
    this.plan = parts.scoped.plan
    this.where = parts.scoped.where
    this.scoped = parts.scoped
    this.signal = parts.signal
    this.db = parts.db
    this.rankings = parts.rankings ?? []
    this.columns = sql.list(
      (parts.columns ?? [sql`*`]).map((name) => sql`${parts.settings.alias}.${name}`),
    )
  }

  /** Statements that are asked for together, as in `Promise.all`, share one round trip. */
  readonly query = async <Result = Row>(statement: Fragment): Promise<Result[]> => {
    const { statements, results } = (this.#batch ??= this.#startBatch())
    const at = statements.push(statement) - 1
    return (await results)[at] as Result[]
  }

  /** For a statement that always gives one row. */
  async one<Result>(statement: Fragment): Promise<Result> {
    return (await this.query<Result>(statement))[0] as Result
  }

  /** For a statement with the app's `select`, whose values are read by the app's own loaders. */
  async select(statement: Fragment): Promise<Row[]> {
    return (await this.#send([statement], this.#appLoading()))[0] as Row[]
  }

  /** The same, in constant memory. */
  async *stream(statement: Fragment, onColumns: (names: string[]) => void): AsyncGenerator<Row> {
    const end = this.#observe([statement])
    const options = { ...this.#appLoading(), ...this.#statementOptions(), onColumns }
    let problem: unknown
    try {
      yield* this.db.stream(statement, options)
    } catch (error) {
      throw (problem = error)
    } finally {
      end(problem)
    }
  }

  /** This call with PostgreSQL settings that hold for each of its statements, and no longer. */
  withSettings(more: ServerSettings): Call {
    const { serverSettings = {} } = this.#parts
    if (Object.entries(more).every(([name, value]) => serverSettings[name] === value)) return this
    return new Call({ ...this.#parts, serverSettings: { ...serverSettings, ...more } })
  }

  withColumns(columns: readonly Fragment[] | undefined): Call {
    return new Call({ ...this.#parts, columns })
  }

  /** This call under another plan, such as the one that its rankers have made. */
  under(plan: Plan, rankings: readonly PreparedRanking[] = []): Call {
    return new Call({ ...this.#parts, scoped: withPlan(this.scoped, plan), rankings })
  }

  #startBatch(): { statements: Fragment[]; results: Promise<Row[][]> } {
    const statements: Fragment[] = []
    const results = nextTurn().then(() => {
      this.#batch = undefined
      return this.#send(statements, { registeredTypes: false })
    })
    return { statements, results }
  }

  async #send(statements: readonly Fragment[], loading: LoadOptions): Promise<Row[][]> {
    const end = this.#observe(statements)
    try {
      const options = { ...loading, ...this.#statementOptions(), cancelAfterMs: CANCEL_AFTER_MS }
      const results = await queryAll(this.db, statements, options)
      end()
      return results
    } catch (error) {
      end(error)
      throw error
    }
  }

  #appLoading(): LoadOptions {
    return { timestamps: this.settings.options.timestamps, ownArrays: true }
  }

  #statementOptions(): StatementOptions & { row: typeof rows.object; signal: AbortSignal } {
    return { row: rows.object, signal: this.signal, settings: this.#parts.serverSettings }
  }

  /** Starts timing a round trip. Call the result when it ends. */
  #observe(statements: readonly Fragment[]): (error?: unknown) => void {
    const { onStatement, logValues, select } = this.settings.options
    const { request } = this.#parts
    const start = performance.now()
    return (error) => {
      if (!onStatement && error === undefined) return
      // The server does not time them apart, so the sum of the events is what the call waited.
      const durationMs = (performance.now() - start) / statements.length
      const queries = statements.map((statement) => statement.query())
      const { scope, relatedScopes } = this.scoped
      const foreign = [select, ...(scope ? [scope] : []), ...relatedScopes.values()]
      if (error !== undefined) request.failed = queries.map((query) => ({ ...query, foreign }))
      for (const { text, values } of queries) {
        const event = {
          call: request.name,
          text,
          durationMs,
          ...(logValues && { values }),
          ...(error !== undefined && { error }),
        }
        quietly(() => onStatement?.(event, request.context))
      }
    }
  }
}
