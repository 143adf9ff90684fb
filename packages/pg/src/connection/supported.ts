import type pg from 'pg'
import { DataError } from '../error.ts'
import { clientClassOf, isNative, isReplicating } from './pg-internals.ts'

// By shape, since the user's pg may be another copy than ours.
export const has = (value: unknown, ...names: string[]): boolean =>
  Object(value) === value && names.every((name) => name in (value as object))
export const isPool = (value: unknown): value is pg.Pool => has(value, 'connect', 'totalCount')
export const isClient = (value: unknown): value is pg.Client =>
  has(value, 'query', 'connect', 'setTypeParser')

const SAME_URL = 'Give a pg.Pool on the same URL.'
const LOOKALIKES: readonly (readonly [members: string[], message: string])[] = [
  [['unsafe', 'begin'], `A postgres.js client is not supported. ${SAME_URL}`],
  [['$queryRaw'], 'A Prisma client is not supported. Give the pg.Pool of its adapter.'],
  [['selectFrom'], 'A Kysely instance is not supported. Give the pg.Pool of its dialect.'],
  [['$with', 'select'], 'A Drizzle database is not supported. Give its pg.Pool, db.$client.'],
]

const refusal = (message: string): DataError => new DataError('invalid_argument', message)

/** Refuses another library's client, which might otherwise pass for options or for a function. */
export function refuseLookalike(value: unknown): void {
  const found = LOOKALIKES.find(([members]) => has(value, ...members))
  if (found) throw refusal(found[1])
}

function refusalOfClass(client: object): DataError | undefined {
  if (isNative(client)) return refusal("pg-native is not supported. Use pg's own Pool or Client.")
  if (has(client, 'getTransactionStatus')) return undefined
  if (has(client, 'neonConfig'))
    return refusal(`The Pool and Client of @neondatabase/serverless are not supported. ${SAME_URL}`)
  return refusal('This Pool or Client is of a pg before 8.21. Upgrade pg.')
}

const REPLICATION = "pg's replication option is not supported: it allows no parameters."

/** Why nothing can be run on this client, if so. */
export function refusalOf(client: pg.Client): DataError | undefined {
  return refusalOfClass(client) ?? (isReplicating(client) ? refusal(REPLICATION) : undefined)
}

export function checkPool(pool: pg.Pool): void {
  const Client = clientClassOf(pool)
  const refused = Client && refusalOfClass(Client.prototype)
  if (refused) throw refused
  const single = (['stream', 'connection'] as const).find(
    (name) => typeof (pool.options as unknown as Record<string, unknown>)[name] === 'object',
  )
  if (!single) return
  throw refusal(`The pool's ${single} option is one connection. Give stream as a function.`)
}

export const pipelineRefusal = (what: string): DataError =>
  refusal(`With pg's pipeline option, ${what}. Use a pool without it.`)
