import { QbeError, type Issue, type Plan } from '@qbe-kit/core'
import { isTransient } from '@qbe-kit/pg'
import { SqlError } from '@qbe-kit/sql'
import type { Settings } from '../settings.ts'
import { misfitError, type FailedStatement } from './misfit.ts'
import { MAX_PARAMETERS } from './weight.ts'

/** The statement that failed, for tracing a refused parameter back to the input. */
export interface Attempt {
  readonly plan: Plan
  readonly cursorValues?: readonly unknown[]
  /** The statements of the round trip: the server does not say which it was. */
  failed?: readonly FailedStatement[]
}

interface PostgresError {
  code?: unknown
  message?: string
  where?: string
  file?: string
}

/** A cancel, or one of statement_timeout, lock_timeout and transaction_timeout. */
const STOPPED = /^(57014|55P03|25P04)$/
/** Beside the transient faults: a session left idle in its transaction, and a process that is ending. */
const GONE = /^(25P03|database_closed)$/
const UNDEFINED_OBJECT = /^42(703|883|704)$/
/** Starts the errors that our own SQL raises, which hold nothing of any row. */
export const NOT_READY = 'qbe-kit: '
const MISSING_NAME = /^42(703|P01)$/
const DATA_EXCEPTION = /^22/
const MANY_ROWS = '21000'
const PROGRAM_LIMIT = /^54/

/** No text of PostgreSQL's goes into the result's message; the original is its `cause`. */
export function toQbeError(
  cause: unknown,
  settings: Settings,
  attempt: Attempt | undefined,
): QbeError {
  if (cause instanceof QbeError) return cause
  const error = (cause ?? {}) as PostgresError
  const code = String(error.code)
  if (STOPPED.test(code)) {
    return new QbeError('timeout', 'The database stopped the search.', { cause })
  }
  if (isTransient(cause) || GONE.test(code)) {
    return new QbeError('unavailable', 'The database is busy or out of reach. Try again.', {
      cause,
    })
  }
  const issue = attempt && issueFrom(cause, attempt)
  if (issue) return QbeError.invalid([issue])
  const unready = attempt && wordsProblem(error, attempt.plan)
  if (unready) return new QbeError('setup_required', unready, { cause })
  if (UNDEFINED_OBJECT.test(code) && /qbe_|<%/.test(error.message ?? '')) {
    const message =
      "This search needs the statements of the registry's setupSql(). Run them, or `qbe apply`."
    return new QbeError('setup_required', message, { cause })
  }
  const misfit = attempt?.failed
    ?.map((statement) => misfitError(cause, settings.qbe.fields, attempt.plan, statement))
    .find(Boolean)
  if (misfit) return misfit
  const casting = [...settings.qbe.fields.values()].filter(
    ({ definition }) => definition.cast ?? definition.nested,
  )
  const hint =
    DATA_EXCEPTION.test(code) && casting.length > 0
      ? ` If a stored value does not cast, give its helper lenient: true (see ${casting.map(({ about }) => about.name).join(', ')}).`
      : code === MANY_ROWS && settings.relations.size > 0
        ? ' A row may reach several rows of a reference: its key must be unique, and many: false true of the data.'
        : ''
  return new QbeError('internal', `The search failed.${hint}`, { cause })
}

/** What keeps a table of words from answering, if that is what went wrong. */
function wordsProblem(
  { code, message = '' }: PostgresError,
  { filters }: Plan,
): string | undefined {
  if (code === '55000' && message.startsWith(NOT_READY)) return message.slice(NOT_READY.length)
  const missing =
    MISSING_NAME.test(String(code)) && /(?:"|\.)([^".]+)"? does not exist/.exec(message)?.[1]
  for (const { name, field } of missing ? filters : []) {
    const words = field.definition.text?.wordsTable
    if (missing === words?.name)
      return `The words of "${name}" are not there yet. Run \`qbe apply\`.`
    if (words?.fields.some(({ text }) => text.inline().includes(String(missing))))
      return `"${name}" searches a column that is renamed or gone. Correct the registry, and run \`qbe apply\`.`
  }
  return undefined
}

/** Some input only the database can judge, such as an enum's labels or an edited cursor. */
function issueFrom(cause: unknown, { plan, cursorValues, failed }: Attempt): Issue | undefined {
  const { code, where, file } = cause as PostgresError
  if (cause instanceof SqlError && code === 'too_many_values') {
    return {
      path: ['criteria'],
      code: 'limit_exceeded',
      message:
        'The search needs too many SQL parameters (the parameters limit). Give fewer values.',
      params: { limit: 'parameters', max: MAX_PARAMETERS },
    }
  }
  if (PROGRAM_LIMIT.test(String(code))) {
    if (file === 'to_tsany.c' || file === 'tsvector_op.c') return undefined // a stored text is too long
    return {
      path: ['criteria'],
      code: 'limit_exceeded',
      message: 'The search is too large for the database to run.',
    }
  }
  const searched = plan.filters.find(({ field }) => field.definition.ranked)?.values[0]
  if (file === 'tsquery.c' && searched) {
    return { path: searched.path, code: 'invalid_query', message: 'The query cannot be read.' }
  }
  // The context of an error while binding is "unnamed portal parameter $2 = '...'".
  const number = /^2[23]/.test(String(code))
    ? /\$(\d+)(?: = '|$)/m.exec(where ?? '')?.[1]
    : undefined
  if (number === undefined) return undefined
  const refused = (failed ?? []).flatMap(({ values }) => values[+number - 1])
  if (refused.some((value) => cursorValues?.includes(value))) {
    return {
      path: ['cursor'],
      code: 'invalid_cursor',
      message: 'The cursor is damaged. Start again from the first page.',
    }
  }
  const suspects = plan.filters
    .flatMap(({ values }) => values)
    .filter(({ bound, given }) => refused.includes(bound) || refused.includes(given))
  const [first] = suspects
  if (!first) return undefined
  // Of a list, the database does not say which item it refused.
  const path =
    refused.length > 1 && typeof first.path.at(-1) === 'number'
      ? first.path.slice(0, -1)
      : first.path
  return { path, code: 'invalid_value', message: 'This field cannot hold that value.' }
}

export function report(error: QbeError, { options }: Settings, context: unknown): void {
  const isDeliberate = (error.cause as Error | undefined)?.name === 'TRPCError'
  if (error.code === 'invalid_input' || error.code === 'cancelled' || isDeliberate) return
  quietly(() => (options.onError ? options.onError(error, context) : console.error(error)))
}

/** A broken log hook must not change a search's outcome. */
export function quietly(hook: () => unknown): void {
  const log = (error: unknown): void => console.error('A qbe-kit hook failed:', error)
  try {
    const result = hook()
    if (result instanceof Promise) result.catch(log)
  } catch (error) {
    log(error)
  }
}
