import type { QbeError } from '@qbe-kit/core'
import type { QueryableSource } from '@qbe-kit/pg'
import type { Settings } from '../settings.ts'
import { runAround } from './around.ts'
import { Call, type Request } from './call.ts'
import { confineScopes } from './confine-scopes.ts'
import { open } from './connection.ts'
import { Deadline } from './deadline.ts'
import { locateExtensions, usesExtensions } from './extensions.ts'
import { report, toQbeError } from './failure.ts'
import { applyScopes } from './scopes.ts'
import { isLarge } from './weight.ts'
import { withReadableColumns, retryWithColumns } from './column-grants.ts'
import { WITHOUT_JIT } from './server-settings.ts'

/** Resolves the scope, then runs the work on `db` or inside `around`. */
export async function connect<Result>(
  settings: Settings,
  request: Request,
  signal: AbortSignal,
  work: (call: Call) => Promise<Result>,
): Promise<Result> {
  const { db, around } = settings.options
  const { context, plan } = request
  const scoped = await applyScopes(settings, plan, context)
  const run = (connection: QueryableSource): Promise<Result> =>
    begin(new Call({ settings, request, scoped, signal, db: open(connection) }), request).then(work)
  signal.throwIfAborted()
  if (!around) return run(typeof db === 'function' ? await db(context) : db)
  return runAround(
    (wrapped) => around(context, wrapped),
    async (connection) => run(connection),
  )
}

/** Learns from the database what the statements depend on. */
async function begin(first: Call, { plan, namesColumns }: Request): Promise<Call> {
  const { settings, scoped, db, signal } = first
  await confineScopes(settings, scoped.relatedScopes, first.query)
  const call = namesColumns ? await withReadableColumns(first) : first
  const located = usesExtensions(plan)
    ? call.under(await locateExtensions(settings, call.plan, db, signal))
    : call
  // Compiling hundreds of conditions can take minutes, and PostgreSQL cannot cancel it.
  return isLarge(plan) ? located.withSettings(WITHOUT_JIT) : located
}

/** A whole call: under its time limit, with any failure turned into a `QbeError` and reported. */
export async function perform<Result>(
  settings: Settings,
  request: Request,
  work: (call: Call) => Promise<Result>,
): Promise<Result> {
  const deadline = new Deadline(settings.limits.timeout, request.signal)
  try {
    const attempt = (): Promise<Result> => connect(settings, request, deadline.signal, work)
    return await deadline.race(retryWithColumns(settings, request, attempt))
  } catch (cause) {
    throw failure(cause, settings, request)
  } finally {
    deadline.clear()
  }
}

export function failure(cause: unknown, settings: Settings, request: Request): QbeError {
  const error = toQbeError(cause, settings, request)
  report(error, settings, request.context)
  return error
}
