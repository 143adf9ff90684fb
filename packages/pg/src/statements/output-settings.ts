import type pg from 'pg'
import type { Lease } from '../connection/lease.ts'
import { onSettingsChange, type RawResult } from '../connection/pg-internals.ts'
import type { Statement } from './messages.ts'

/**
 * Switches to PostgreSQL's default text forms, and gives a row for each setting that differed. Sent
 * with a statement, it shares that statement's transaction and ends with it, so it suits a pooler.
 */
export const PLAIN_OUTPUT: Statement = {
  text: `SELECT name, was, pg_catalog.set_config(name, plain, true)
    FROM (VALUES ('DateStyle', 'ISO'), ('IntervalStyle', 'postgres'),
        ('extra_float_digits', '1'), ('bytea_output', 'hex')) AS settings (name, plain),
      pg_catalog.current_setting(name) AS was
    WHERE split_part(was, ',', 1) <> plain`,
  values: [],
}

const SPACE = String.raw`(?:[\s(]|--.*\n|/\*(?:[^*]|\*(?!/))*\*/)*`
// Other statements give no values, and some of them must be alone in their transaction.
const GIVES_VALUES = new RegExp(
  String.raw`^${SPACE}(?:(?:select|with|values|table|declare|fetch|execute)\b|(?:insert|update|delete|merge)\b[^]*\breturning\b)`,
  'i',
)
const UNREPORTED = /extra_float_digits|bytea_output/i

/** A connection is known to be plain for as long as nothing has changed since that was seen. */
interface Knowledge {
  changes: number
  plainAt?: number
}
const known = new WeakMap<pg.Client, Knowledge>()

function knowledgeOf(client: pg.Client): Knowledge {
  let knowledge = known.get(client)
  if (!knowledge) {
    const fresh = (knowledge = { changes: 0 })
    onSettingsChange(client, () => fresh.changes++)
    known.set(client, fresh)
  }
  return knowledge
}

export const givesValues = ({ text }: Statement): boolean => GIVES_VALUES.test(text)

/** Learns from the result of `PLAIN_OUTPUT`, and returns the statement that undoes it, if need be. */
type Afterwards = (switched: RawResult) => Statement | undefined

/** Undefined if the statement can go without `PLAIN_OUTPUT`. */
export function planOutput({ client, owner }: Lease, statement: Statement): Afterwards | undefined {
  const knowledge = knowledgeOf(client)
  const { changes } = knowledge
  const { text, values } = statement
  if (text.includes('set_config') && UNREPORTED.test(text + values.join())) knowledge.changes++
  // On the user's own client anything may have been set since.
  if ((knowledge.plainAt === changes && owner !== 'user') || !givesValues(statement)) return
  return ({ rows }) => {
    const isInTransaction = client.getTransactionStatus() !== 'I'
    if (rows.length === 0 && !isInTransaction) knowledge.plainAt = changes
    if (rows.length === 0 || !isInTransaction || owner !== 'user') return undefined
    const calls = rows.map((_, at) => `set_config($${2 * at + 1}, $${2 * at + 2}, true)`)
    return { text: `SELECT ${calls.join(', ')}`, values: rows.flatMap((row) => row.slice(0, 2)) }
  }
}
