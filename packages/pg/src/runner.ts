import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import { checkInteger } from './connection/create-pool.ts'
import type { Source } from './connection/lease.ts'
import type { RawResult } from './connection/pg-internals.ts'
import { callHook, DataError, messageOf } from './error.ts'
import type { CallOptions, DatabaseOptions, QueryOptions, StreamOptions } from './options.ts'
import type { CopyRow, Queryable, TableName } from './queryable.ts'
import { buildRows } from './rows/build-rows.ts'
import { rows, toFactory, type RowFactory, type RowOption } from './rows/factories.ts'
import { copyChunks } from './statements/copy-text.ts'
import { copy } from './statements/copy.ts'
import { openCursor } from './statements/cursors.ts'
import { localSettings } from './statements/local-settings.ts'
import { nameOf, type Statement } from './statements/messages.ts'
import { runAll } from './statements/send.ts'
import { streamRows } from './statements/stream.ts'
import { Dumpers } from './types/dump.ts'
import { Loaders } from './types/loaders.ts'

/** What a database shares with its transactions. */
export interface Settings extends Pick<DatabaseOptions, 'onQuery' | 'logValues'> {
  readonly loaders: Loaders
  readonly dumpers: Dumpers
  readonly factory: RowFactory<unknown>
}

export function settingsOf({ row, onQuery, logValues }: DatabaseOptions<unknown>): Settings {
  const factory = toFactory(row ?? rows.object)
  return { loaders: new Loaders(), dumpers: new Dumpers(), factory, onQuery, logValues }
}

export const tableIdentifier = (table: TableName): Fragment => sql.identifier(...[table].flat())

/** Runs fragments on the connections of a source. */
export class Runner<Default> implements Queryable<Default> {
  readonly #source: Source
  readonly #settings: Settings
  readonly #signal: AbortSignal | undefined

  constructor(source: Source, settings: Settings, signal?: AbortSignal) {
    this.#source = source
    this.#settings = settings
    this.#signal = signal
  }

  async query<Row>(fragment: Fragment, options?: QueryOptions<Row>): Promise<Row[]> {
    return (await this.queryAll([fragment], options))[0] as Row[]
  }

  async queryAll<Row>(
    fragments: readonly Fragment[],
    options?: QueryOptions<Row>,
  ): Promise<Row[][]> {
    const factory = this.#factory(options?.row)
    const { loaders } = this.#settings
    const asked = loaders.with(options)
    const built: Row[][] = []
    for (const result of await this.#runAll(fragments, options)) {
      if (options?.ownArrays)
        await loaders.ownArrays.meet(result.fields, this.#source, this.#signalOf(options))
      built.push(await buildRows(result, asked, factory))
    }
    return built
  }

  async one<Row>(fragment: Fragment, options?: QueryOptions<Row>): Promise<Row> {
    const found = await this.query(fragment, options)
    if (found.length === 1) return found[0] as Row
    const code = found.length === 0 ? 'no_rows' : 'too_many_rows'
    throw new DataError(code, `Expected one row; got ${found.length}.`)
  }

  async maybeOne<Row>(fragment: Fragment, options?: QueryOptions<Row>): Promise<Row | undefined> {
    const found = await this.query(fragment, options)
    if (found.length <= 1) return found[0]
    throw new DataError('too_many_rows', `Expected at most one row; got ${found.length}.`)
  }

  async execute(fragment: Fragment, options?: QueryOptions<unknown>): Promise<number> {
    return (await this.run(fragment, options)).rowCount ?? 0
  }

  stream<Row>(fragment: Fragment, options: StreamOptions<Row> = {}): AsyncGenerator<Row, void> {
    return streamRows(() => {
      const statement = this.#render(fragment, { settings: options.settings })
      const factory = this.#factory(options.row)
      const signal = this.#signalOf(options)
      const { loaders } = this.#settings
      const asked = loaders.with(options)
      const started = performance.now()
      return {
        signal,
        batchSize: checkInteger('batchSize', options.batchSize ?? 1000, 1),
        open: async () => {
          // Beforehand, since the open cursor may have the only connection.
          if (options.ownArrays) await loaders.ownArrays.read(this.#source, signal)
          return openCursor(this.#source, statement, signal)
        },
        toRows: (batch, before) => {
          if (before === 0) options.onColumns?.(batch.fields.map((field) => field.name))
          return buildRows(batch, asked, factory, before)
        },
        report: (error, rowCount) => this.#report(statement, started, rowCount, error),
      }
    })
  }

  async copyFrom(
    table: TableName,
    columns: readonly string[],
    source: Iterable<CopyRow> | AsyncIterable<CopyRow>,
    options?: CallOptions,
  ): Promise<number> {
    if (columns.length === 0) throw new DataError('invalid_argument', 'copyFrom needs a column.')
    const names = sql.list(columns.map((column) => sql.identifier(column)))
    const statement = this.#render(sql`COPY ${tableIdentifier(table)} (${names}) FROM STDIN`)
    const signal = this.#signalOf(options)
    const chunks = (isOver: () => boolean): AsyncIterable<string> =>
      copyChunks(source, columns, this.#settings.dumpers, isOver)
    const copying = this.#source
      .acquire(signal, 'a COPY')
      .then((lease) => copy(lease, statement.text, chunks, signal).finally(() => lease.release()))
    return this.#observe(statement, copying, (count) => count)
  }

  async notify(channel: string, payload = ''): Promise<void> {
    await this.run(sql`SELECT pg_notify(${channel}, ${payload})`)
  }

  inline(fragment: Fragment): string {
    return fragment.inline(this.#settings.dumpers.dumpInline)
  }

  async run(fragment: Fragment, options?: QueryOptions<unknown>): Promise<RawResult> {
    return (await this.#runAll([fragment], options))[0] as RawResult
  }

  #runAll(fragments: readonly Fragment[], options?: QueryOptions<unknown>): Promise<RawResult[]> {
    const statements = fragments.map((fragment) => this.#render(fragment, options))
    const cancelAfterMs = checkInteger('cancelAfterMs', options?.cancelAfterMs ?? 0, 0)
    const running = runAll(this.#source, statements, this.#signalOf(options), cancelAfterMs)
    for (const [at, statement] of statements.entries()) {
      void this.#observe(statement, running, (results) => {
        const { rowCount, rows } = results[at] as RawResult
        return rowCount ?? rows.length
      })
    }
    return running
  }

  #factory<Row>(option: RowOption<Row> | undefined): RowFactory<Row> {
    return option === undefined ? (this.#settings.factory as RowFactory<Row>) : toFactory(option)
  }

  #signalOf({ signal }: CallOptions = {}): AbortSignal | undefined {
    const own = this.#signal
    return signal && own && signal !== own ? AbortSignal.any([signal, own]) : (signal ?? own)
  }

  #render(fragment: Fragment, { prepare, settings }: QueryOptions<unknown> = {}): Statement {
    if (!isFragment(fragment)) {
      throw new DataError('invalid_argument', 'A statement is a fragment: write sql`...`.')
    }
    const { text, values } = fragment.query()
    const dumped = values.map((value, at) => {
      try {
        return this.#settings.dumpers.dump(value)
      } catch (cause) {
        throw new DataError('invalid_value', `Value $${at + 1}: ${messageOf(cause)}`, { cause })
      }
    })
    const local = localSettings(settings)
    return {
      text,
      values: dumped,
      name: prepare ? nameOf(text) : undefined,
      settings: local && { apply: this.#render(local.apply), restore: this.#render(local.restore) },
    }
  }

  #observe<T>(statement: Statement, outcome: Promise<T>, count: (value: T) => number): Promise<T> {
    if (this.#settings.onQuery) {
      const started = performance.now()
      outcome.then(
        (value) => this.#report(statement, started, count(value), undefined),
        (error: unknown) => this.#report(statement, started, 0, error),
      )
    }
    return outcome
  }

  #report({ text, values }: Statement, started: number, rowCount: number, error: unknown): void {
    const { onQuery, logValues } = this.#settings
    const event = { text, durationMs: performance.now() - started, rowCount, error }
    callHook('onQuery', () => onQuery?.(logValues ? { ...event, values } : event))
  }
}
