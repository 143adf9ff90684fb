import pg from 'pg'

const QUERY_CANCELED = '57014'

/** With the code that `statement_timeout` gives, so that one handler serves both. */
export function timeoutError(ms: number): pg.DatabaseError {
  const message = `The statement was cancelled after ${ms} ms (query_timeout).`
  const error = new pg.DatabaseError(message, message.length, 'error')
  return Object.assign(error, { severity: 'ERROR', code: QUERY_CANCELED })
}
