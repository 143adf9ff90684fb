import pg from 'pg'
import { DataError } from '../error.ts'
import type { DatabaseOptions } from '../options.ts'
import { DEFAULT_LIMITS, type QueueLimits } from './pool-source.ts'
import { isPool, refuseLookalike } from './supported.ts'

type Options = DatabaseOptions<unknown>

// The longest delay that setTimeout takes.
const LARGEST = 2 ** 31 - 1
const OWN_POOL_ONLY = ['url', 'ssl', 'max', 'idleTimeoutMs', 'maxLifetimeMs'] as const
const PG_ADDRESS = ['connectionString', 'host', 'port', 'database', 'user', 'password']

export function checkInteger(name: string, value: number, least: number): number {
  if (Number.isInteger(value) && value >= least && value <= LARGEST) return value
  const message = `${name} is a whole number from ${least} to ${LARGEST}; got ${String(value)}.`
  throw new DataError('invalid_argument', message)
}

export function limitsOf(options: Options): QueueLimits {
  const { maxWaiting = DEFAULT_LIMITS.maxWaiting } = options
  const { acquireTimeoutMs = DEFAULT_LIMITS.acquireTimeoutMs } = options
  return {
    maxWaiting: checkInteger('maxWaiting', maxWaiting, 0),
    acquireTimeoutMs: checkInteger('acquireTimeoutMs', acquireTimeoutMs, 1),
  }
}

function checkUrl(url: string, { ssl }: Options): void {
  // The URL holds a password, so no message repeats it.
  if (!/^(postgres(ql)?:\/\/|socket:|\/)/i.test(url)) {
    throw new DataError('invalid_argument', 'The database URL must start with postgres://.')
  }
  if (ssl !== undefined && /[?&]ssl(mode|cert|key|rootcert)?=/.test(url)) {
    const message = 'The ssl parameters in the URL would replace the ssl option. Give only one.'
    throw new DataError('invalid_argument', message)
  }
}

/** Passed over, these would leave the connection on the default database. */
function refusePgAddress(options: object): void {
  const name = PG_ADDRESS.find((key) => Reflect.get(options, key) !== undefined)
  if (name === undefined) return
  const message = `${name} is an option of pg.Pool. Give createDatabase a url, or a pool.`
  throw new DataError('invalid_argument', message)
}

/** The user's pool, or a new one. */
export function poolOf(options: Options, limits: QueueLimits): pg.Pool {
  refusePgAddress(options)
  if (options.pool) {
    refuseLookalike(options.pool)
    if (!isPool(options.pool)) throw new DataError('invalid_argument', 'pool must be a pg.Pool.')
    const ignored = OWN_POOL_ONLY.find((name) => options[name] !== undefined)
    if (!ignored) return options.pool
    throw new DataError('invalid_argument', `${ignored} cannot be set on an existing pool.`)
  }
  const { url = process.env.DATABASE_URL || undefined, ssl, max = 10 } = options
  const { idleTimeoutMs = 30_000, maxLifetimeMs = 1_800_000 } = options
  if (url !== undefined) checkUrl(url, options)
  return new pg.Pool({
    connectionString: url,
    ssl,
    max: checkInteger('max', max, 1),
    idleTimeoutMillis: checkInteger('idleTimeoutMs', idleTimeoutMs, 0),
    maxLifetimeSeconds: checkInteger('maxLifetimeMs', maxLifetimeMs, 0) / 1000,
    connectionTimeoutMillis: limits.acquireTimeoutMs,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  })
}
