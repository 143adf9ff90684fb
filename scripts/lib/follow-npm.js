import { readFileSync } from 'node:fs'

/**
 * Stops this process when the npm that started it has gone. npm cannot pass on `kill -9`, and the
 * shell between the two may pass on no signal at all; either would leave the port taken.
 */
export function followNpm() {
  if (!process.env.npm_lifecycle_event) return
  const ancestry = () => `${process.ppid} ${parentOfShell(process.ppid)}`
  const atStart = ancestry()
  const timer = setInterval(() => {
    if (ancestry() === atStart) return
    clearInterval(timer)
    process.kill(process.pid, 'SIGTERM')
  }, 200).unref()
}

function parentOfShell(pid) {
  try {
    return /^\d+ \((?:ba|da|a|z)?sh\) \S (\d+)/.exec(readFileSync(`/proc/${pid}/stat`, 'utf8'))?.[1]
  } catch {
    return undefined
  }
}
