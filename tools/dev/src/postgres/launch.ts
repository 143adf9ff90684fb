import { once } from 'node:events'
import * as fs from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { spawnOn } from './account.ts'
import { findPostmaster, pidFile, readPidFile } from './postmaster.ts'

export type Settings = Readonly<Record<string, string | number | boolean>>

interface Launch {
  dataDir: string
  binDir: string
  port?: number | undefined
  settings?: Settings | undefined
}

const patienceMs = 120_000

/** Another process is starting the same cluster, or a killed server's backends have yet to notice. */
const passingFailure = /lock file .* (already exists|is empty)|shared memory block .* still in use/

/** Starts the cluster's server, or finds it running. Gives its port once it accepts connections. */
export async function launch(options: Launch): Promise<number> {
  const deadline = Date.now() + patienceMs
  let failure = 'it is still starting or stopping'
  while (Date.now() < deadline) {
    const running = findPostmaster(options.dataDir)
    if (running?.isReady) return running.port
    if (!running) {
      const log = await attempt(options)
      if (log === undefined) continue
      failure = summarize(log)
      const lostFreePort = !options.port && log.includes('could not bind')
      if (!lostFreePort && !passingFailure.test(log)) break
    }
    await sleep(100)
  }
  throw new Error(`PostgreSQL did not start in ${options.dataDir}: ${failure}`)
}

/** Gives `undefined` when the server is ready, or what it logged before it exited. */
async function attempt({ dataDir, binDir, port, settings }: Launch): Promise<string | undefined> {
  const flags = Object.entries({
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    lc_messages: 'C',
    timezone: 'UTC',
    ...settings,
    port: port || (await freePort()),
  }).flatMap(([name, value]) => ['-c', `${name}=${String(value)}`])

  removeStaleLock(dataDir)
  const logFile = join(dataDir, 'server.log')
  const log = openLog(logFile)
  const logStart = fs.fstatSync(log).size
  const child = spawnOn(dataDir, join(binDir, 'postgres'), (path) => ['-D', path, ...flags], log)
  fs.closeSync(log)
  await once(child, 'spawn')
  child.unref()
  while (child.exitCode === null && child.signalCode === null) {
    const running = findPostmaster(dataDir)
    if (running?.isReady && running.pid === child.pid) return undefined
    await sleep(20)
  }
  return fs.readFileSync(logFile).subarray(logStart).toString()
}

/** PostgreSQL would take a zombie, or a stranger with the old process id, for a live server. */
function removeStaleLock(dataDir: string): void {
  const file = fs.statSync(pidFile(dataDir), { throwIfNoEntry: false })
  if (!file || findPostmaster(dataDir)) return
  const isBeingWritten = !readPidFile(dataDir)[0] && Date.now() - file.mtimeMs < 5000
  if (!isBeingWritten) fs.rmSync(pidFile(dataDir), { force: true })
}

/** The log belongs to the cluster's owner, like all else there, and is emptied once it is large. */
function openLog(file: string): number {
  const { O_APPEND, O_CREAT, O_NOFOLLOW, O_WRONLY } = fs.constants
  const log = fs.openSync(file, O_APPEND | O_CREAT | O_NOFOLLOW | O_WRONLY, 0o600)
  const { uid, gid } = fs.statSync(join(file, '..'))
  if (fs.fstatSync(log).uid !== uid) fs.fchownSync(log, uid, gid)
  if (fs.fstatSync(log).size > 10_000_000) fs.ftruncateSync(log)
  return log
}

function summarize(log: string): string {
  const reasons = log.match(/(?<=(FATAL|PANIC|DETAIL): +)\S.*|could not bind.*/g)
  return (reasons?.join('; ') ?? log).trim().replace(/\s+/g, ' ')
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}
