import { QbeError } from '@qbe-kit/core'
import type { QueryableSource } from '@qbe-kit/pg'
import type pg from 'pg'

type Run<Result> = (connection: QueryableSource) => Promise<Result>

const misuse = (what: string): QbeError =>
  new QbeError('internal', `The search failed: around ${what}.`)

const isInTransaction = (connection: QueryableSource): boolean =>
  (connection as Partial<pg.Client>).getTransactionStatus?.() === 'T'

/**
 * The outcome is kept here, so an `around` that swallows it cannot fake a success. One that does not
 * await it has ended its transaction too soon, and with it the role that the search was to run as.
 */
export async function runAround<Result>(
  around: (run: Run<Result>) => Promise<unknown>,
  run: Run<Result>,
): Promise<Result> {
  const attempts: { outcome: Promise<Result>; isOver: boolean }[] = []
  await around((connection) => {
    const wasInTransaction = isInTransaction(connection)
    const outcome = run(connection).then((result) => {
      if (wasInTransaction && !isInTransaction(connection)) {
        throw misuse('ended its transaction before run had finished. Write `await run(client)`')
      }
      return result
    })
    const attempt = { outcome, isOver: false }
    const end = (): void => void (attempt.isOver = true)
    outcome.then(end, end)
    attempts.push(attempt)
    return outcome
  })
  const last = attempts.at(-1)
  if (!last) throw misuse('returned without calling run')
  if (!last.isOver) throw misuse('returned before run had finished. Is an await missing?')
  return last.outcome
}
