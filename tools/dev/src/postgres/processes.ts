import { existsSync, readFileSync } from 'node:fs'

/** Whether this system has Linux's `/proc`. */
export const hasProc = existsSync('/proc/self/stat')

interface RunningProcess {
  /** Differs for a later process that is given the same id, where the system can tell. */
  identity: string
  /** The program's name, where the system can tell. */
  name?: string
}

/** Describes a process, or gives `undefined` if it has ended. A zombie has ended. */
export function inspectProcess(pid: number): RunningProcess | undefined {
  if (!Number.isInteger(pid) || pid <= 0) return undefined
  try {
    if (!hasProc) {
      process.kill(pid, 0)
      return { identity: String(pid) }
    }
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8')
    const nameEnd = stat.lastIndexOf(')')
    const [state, ...fields] = stat.slice(nameEnd + 2).split(' ')
    if (state === 'Z') return undefined
    const startTime = fields[18] ?? ''
    return { identity: `${pid}-${startTime}`, name: stat.slice(stat.indexOf('(') + 1, nameEnd) }
  } catch {
    return undefined
  }
}

/** Whether the process that had this identity still runs. */
export function isRunning(identity: string): boolean {
  return inspectProcess(parseInt(identity, 10))?.identity === identity
}
