import { sql, type Fragment } from '@qbe-kit/sql'
import { ClientSource } from './connection/client-source.ts'
import { PATIENCE_MS, type Lease, type Source } from './connection/lease.ts'
import { settlesWithin } from './connection/waiting.ts'
import { DataError } from './error.ts'
import type { TransactionOptions } from './options.ts'
import type { Transaction } from './queryable.ts'
import { Runner, type Settings } from './runner.ts'
import { isServerError } from './transient.ts'

type Work<Default, T> = (tx: Transaction<Default>) => T | Promise<T>

/** What all levels of one transaction share. */
interface Context {
  readonly lease: Lease
  readonly source: Source
  readonly settings: Settings
  readonly signal: AbortSignal | undefined
  /** Runs COMMIT and ROLLBACK, which no signal may stop. */
  readonly control: Runner<unknown>
  /** The open levels, outermost first. */
  readonly levels: Level[]
}

const ISOLATION_LEVELS = ['read committed', 'repeatable read', 'serializable']
const IN_FAILED_TRANSACTION = '25P02'
const ROLLBACK_TIMEOUT_MS = 5000

const abortedError = (): DataError =>
  new DataError(
    'transaction_aborted',
    'A statement failed, so the transaction was rolled back. To go on after an error, run the statement in a nested transaction.',
  )

/** The transaction or one savepoint. Only the innermost may run statements. */
class Level implements Source {
  readonly #context: Context

  constructor(context: Context) {
    this.#context = context
  }

  get inTransaction(): boolean {
    return true
  }

  check(): void {
    const { levels } = this.#context
    if (levels.at(-1) === this) return
    if (!levels.includes(this)) {
      throw new DataError('transaction_closed', 'The transaction has ended. Is an await missing?')
    }
    // The statement would be undone along with a savepoint that it has nothing to do with.
    const message = 'A nested transaction is open. Use the handle it was given, or await it first.'
    throw new DataError('connection_busy', message)
  }

  async acquire(signal?: AbortSignal, occupation?: string): Promise<Lease> {
    this.check()
    return this.#context.source.acquire(signal, occupation)
  }
}

class OpenTransaction<Default> extends Runner<Default> implements Transaction<Default> {
  readonly #context: Context
  readonly #level: Level

  constructor(context: Context, level: Level) {
    super(level, context.settings, context.signal)
    this.#context = context
    this.#level = level
  }

  async transaction<T>(work: Work<Default, T>, options?: unknown): Promise<T> {
    if (options !== undefined) {
      throw new DataError('invalid_argument', 'A nested transaction takes no options.')
    }
    this.#level.check()
    const context = this.#context
    const name = sql.identifier(`qbe_savepoint_${context.levels.length}`)
    const release = sql`RELEASE SAVEPOINT ${name}`
    const undo = [sql`ROLLBACK TO SAVEPOINT ${name}`, release]
    return runLevel(context, sql`SAVEPOINT ${name}`, release, undo, work)
  }
}

async function rollBack({ control, lease, signal }: Context, undo: Fragment[]): Promise<void> {
  const rollback = (async () => {
    for (const statement of undo) await control.run(statement)
  })()
  const patience = signal?.aborted ? PATIENCE_MS : ROLLBACK_TIMEOUT_MS
  // Hanging up is the other way to roll back.
  if (!(await settlesWithin(rollback, patience))) lease.sever('a rollback got no answer')
  await rollback.catch(() => lease.sever('a rollback failed'))
}

async function runLevel<Default, T>(
  context: Context,
  begin: Fragment,
  commit: Fragment,
  undo: Fragment[],
  work: Work<Default, T>,
): Promise<T> {
  const { control, levels, signal } = context
  const level = new Level(context)
  const depth = levels.push(level) - 1
  /** Ends this level and any that were left open in it. False if an outer one did so already. */
  const end = (): boolean => levels[depth] === level && levels.splice(depth).length > 0
  await control.run(begin, { signal }).catch((error: unknown) => {
    end()
    throw error
  })
  let result: T
  try {
    result = await work(new OpenTransaction(context, level))
    signal?.throwIfAborted()
    level.check()
  } catch (error) {
    if (end()) await rollBack(context, undo)
    throw error
  }
  end()
  try {
    // PostgreSQL answers the COMMIT of a failed transaction with ROLLBACK, and no error.
    if ((await control.run(commit)).command === 'ROLLBACK') throw abortedError()
    return result
  } catch (error) {
    if (depth > 0) await rollBack(context, undo)
    throw isServerError(error) && error.code === IN_FAILED_TRANSACTION ? abortedError() : error
  }
}

function beginStatement({ isolation, readOnly, deferrable }: TransactionOptions): Fragment {
  if (isolation !== undefined && !ISOLATION_LEVELS.includes(isolation)) {
    const message = `isolation is one of ${ISOLATION_LEVELS.join(', ')}; got "${isolation}".`
    throw new DataError('invalid_argument', message)
  }
  const words = ['BEGIN']
  if (isolation) words.push(`ISOLATION LEVEL ${isolation.toUpperCase()}`)
  if (readOnly !== undefined) words.push(readOnly ? 'READ ONLY' : 'READ WRITE')
  if (deferrable) words.push('DEFERRABLE')
  return sql.raw(words.join(' '))
}

export async function runTransaction<Default, T>(
  pool: Source,
  settings: Settings,
  work: Work<Default, T>,
  options: TransactionOptions,
): Promise<T> {
  const begin = beginStatement(options)
  const lease = await pool.acquire(options.signal)
  const source = new ClientSource(lease.client, 'transaction')
  const control = new Runner(source, settings)
  const context = { lease, source, settings, signal: options.signal, control, levels: [] }
  try {
    return await runLevel(context, begin, sql`COMMIT`, [sql`ROLLBACK`], work)
  } finally {
    lease.release()
  }
}
