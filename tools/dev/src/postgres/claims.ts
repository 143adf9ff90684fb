import { existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inspectProcess, isRunning } from './processes.ts'

/**
 * What a process says about a cluster that several may share. A newcomer claims `using` and then
 * waits out any `stopping`; a leaver claims `stopping` and then looks for any `using`. Each writes
 * before it reads, so one of the two always sees the other. A claim lapses with its process.
 */
type Claim = 'using' | 'stopping'

const prefix = (claim: Claim): string => `qbe-kit.${claim}.`

function claimFile(dataDir: string, claim: Claim, pid: number): string {
  return join(dataDir, prefix(claim) + (inspectProcess(pid)?.identity ?? String(pid)))
}

export function addClaim(dataDir: string, claim: Claim, pid: number): void {
  writeFileSync(claimFile(dataDir, claim, pid), '')
}

export function removeClaim(dataDir: string, claim: Claim, pid: number): void {
  rmSync(claimFile(dataDir, claim, pid), { force: true })
}

/** Whether a running process makes this claim. Clears away those that have lapsed. */
export function isClaimed(dataDir: string, claim: Claim): boolean {
  if (!existsSync(dataDir)) return false
  for (const name of readdirSync(dataDir)) {
    if (!name.startsWith(prefix(claim))) continue
    if (isRunning(name.slice(prefix(claim).length))) return true
    rmSync(join(dataDir, name), { force: true })
  }
  return false
}
