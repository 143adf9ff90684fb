import { chmodSync, mkdtempSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { isRoot, reachableTmpdir } from './account.ts'
import { embeddedBinDir } from './binaries.ts'
import { addClaim, isClaimed } from './claims.ts'
import { ensureCluster, readPassword } from './cluster.ts'
import { launch, type Settings } from './launch.ts'
import { stopPostmaster, type StopMode } from './postmaster.ts'
import { startWatchdog } from './start-watchdog.ts'

/** Options of {@link startPostgres}. */
export interface PostgresOptions {
  /**
   * The cluster's folder, created on first use with a random password. Without it the cluster is
   * temporary, has no password, and is removed when it stops.
   */
  dataDir?: string
  /** A free port by default. */
  port?: number
  /** Values as in postgresql.conf. */
  settings?: Settings
  /** The folder of another installation's `initdb` and `postgres`. */
  binDir?: string
}

/** A running server. */
export interface PostgresServer {
  /** Connects to the `postgres` database as the superuser. */
  url: string
  port: number
  dataDir: string
  /** Stops the server, unless another caller is still using it. The default mode is `fast`. */
  stop: (mode?: StopMode) => Promise<void>
  /** Stops the server and starts it again, with the same data and port. */
  restart: (mode?: StopMode) => Promise<void>
}

/**
 * Starts PostgreSQL on loopback. Callers that name the same `dataDir` share one server, with the
 * first one's port and settings. It stops when the last of them calls `stop`, exits or is killed.
 *
 * @example
 * const server = await startPostgres({ settings: { fsync: 'off' } })
 * const pool = new pg.Pool({ connectionString: server.url })
 */
export async function startPostgres(options: PostgresOptions = {}): Promise<PostgresServer> {
  const binDir = options.binDir ? resolve(options.binDir) : embeddedBinDir()
  const temporary = options.dataDir ? undefined : createTemporaryFolder()
  const dataDir = temporary ? join(temporary, 'data') : resolve(options.dataDir ?? '')
  const watchdog = await startWatchdog(dataDir, temporary)
  try {
    await ensureCluster(dataDir, binDir, temporary !== undefined)
    addClaim(dataDir, 'using', watchdog.pid)
    while (isClaimed(dataDir, 'stopping')) await sleep(20)
    const port = await launch({ ...options, dataDir, binDir })
    const password = readPassword(dataDir)
    let stopped: Promise<void> | undefined
    return {
      url: `postgres://postgres${password && `:${password}`}@127.0.0.1:${port}/postgres`,
      port,
      dataDir,
      stop: (mode = 'fast') => (stopped ??= watchdog.release(mode)),
      async restart(mode = 'fast') {
        if (stopped) throw new Error('This server was stopped. Call startPostgres again.')
        await stopPostmaster(dataDir, mode)
        await launch({ ...options, dataDir, binDir, port })
      },
    }
  } catch (error) {
    await watchdog.release('fast')
    throw error
  }
}

function createTemporaryFolder(): string {
  const folder = mkdtempSync(join(reachableTmpdir(), 'qbe-kit-cluster-'))
  if (isRoot) chmodSync(folder, 0o711)
  return folder
}
