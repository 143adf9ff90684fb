import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { hasProc, inspectProcess, isRunning } from './processes.ts'

/** PostgreSQL's shutdown modes: wait for clients, disconnect them, or stop as in a crash. */
export type StopMode = 'smart' | 'fast' | 'immediate'

const signals = { smart: 'SIGTERM', fast: 'SIGINT', immediate: 'SIGQUIT' } as const

interface Postmaster {
  pid: number
  identity: string
  port: number
  isReady: boolean
}

export const pidFile = (dataDir: string): string => join(dataDir, 'postmaster.pid')

/** The lines of the cluster's lock file; none if there is no such file. */
export function readPidFile(dataDir: string): string[] {
  try {
    return readFileSync(pidFile(dataDir), 'utf8').split('\n')
  } catch {
    return []
  }
}

/** The server running on this cluster. After a reboot, the recorded id may be another program's. */
export function findPostmaster(dataDir: string): Postmaster | undefined {
  const lines = readPidFile(dataDir)
  const pid = Number(lines[0])
  const running = inspectProcess(pid)
  if (!running || (running.name ?? 'postgres') !== 'postgres') return undefined
  if (worksElsewhere(pid, dataDir)) return undefined
  const isReady = ['ready', 'standby'].includes(lines[7]?.trim() ?? '')
  return { pid, identity: running.identity, port: Number(lines[3]), isReady }
}

/** A copied cluster carries the lock file of the original's server. */
function worksElsewhere(pid: number, dataDir: string): boolean {
  if (!hasProc) return false
  try {
    const [theirs, ours] = [statSync(`/proc/${pid}/cwd`), statSync(dataDir)]
    return theirs.dev !== ours.dev || theirs.ino !== ours.ino
  } catch {
    return false
  }
}

/** Stops the cluster's server, if one runs, and waits until it has gone. */
export async function stopPostmaster(dataDir: string, mode: StopMode): Promise<void> {
  const postmaster = findPostmaster(dataDir)
  if (!postmaster) return
  try {
    process.kill(postmaster.pid, signals[mode])
  } catch (error) {
    if (isRunning(postmaster.identity)) throw error
  }
  while (isRunning(postmaster.identity)) await sleep(20)
}
