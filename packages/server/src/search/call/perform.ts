import type { QbeError } from '@qbe-kit/core'
import type { QueryableSource } from '@qbe-kit/pg'
import type { Settings } from '../settings.ts'
import { hasTypedText, interpret } from '../text/interpret/interpret.ts'
import { runAround } from './around.ts'
import { Call, type Request } from './call.ts'
import { confineScopes } from './confine-scopes.ts'
import { isPooled, open } from './connection.ts'
import { Deadline } from './deadline.ts'
import { locateExtensions, usesExtensions } from './extensions.ts'
import { report, toQbeError } from './failure.ts'
import { applyScopes } from './scopes.ts'
import { isLarge } from './weight.ts'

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
    begin(new Call(settings, request, scoped, signal, open(connection)), request, work)
  signal.throwIfAborted()
  // Returning a promise unawaited takes an async function two more turns.
  if (!around) return await run(typeof db === 'function' ? await db(context) : db)
  return runAround(
    (wrapped) => around(context, wrapped),
    async (connection) => run(connection),
  )
}

/** Learns from the database what the plan depends on, then does the work. */
async function begin<Result>(
  first: Call,
  { name, plan, pins }: Request,
  work: (call: Call) => Promise<Result>,
): Promise<Result> {
  const { settings, scoped, db, signal } = first
  if (scoped.relatedScopes.size > 0)
    await confineScopes(settings, scoped.relatedScopes, (statement) => first.query(statement))
  const call = usesExtensions(plan)
    ? first.under(await locateExtensions(settings, first.plan, db, signal))
    : first
  if (hasTypedText(plan)) {
    const isRanked = name === 'find' || name === 'stream'
    return call.withoutJit(async (tuned) => work(await interpret(tuned, { isRanked, pins })))
  }
  // Compiling hundreds of conditions can take minutes, and PostgreSQL cannot cancel it.
  return await (isLarge(plan) ? call.withoutJit(work) : work(call))
}

/** A whole call: under its time limit, with any failure turned into a `QbeError` and reported. */
export async function perform<Result>(
  settings: Settings,
  request: Request,
  work: (call: Call) => Promise<Result>,
): Promise<Result> {
  const deadline = new Deadline(settings.limits.timeout, request.signal)
  try {
    const result = await deadline.race(connect(settings, request, deadline.signal, work))
    // The app's own connection may have kept the signal.
    if (isPooled(settings.options)) deadline.recycle()
    return result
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
