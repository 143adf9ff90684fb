// A process of its own, so that it outlives a `kill -9` of the one that started the server. It waits
// for its standard input to close, then stops the server unless somebody else is using it.
import { existsSync } from 'node:fs'
import { rm } from 'node:fs/promises'
import { text } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { addClaim, isClaimed, removeClaim } from './claims.ts'
import { stopPostmaster, type StopMode } from './postmaster.ts'

const [dataDir = '', temporaryFolder] = process.argv.slice(2)

// A service manager signals every process at once, while the owner still has requests to finish.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined)

const requested = (await text(process.stdin)) as StopMode | ''
// An owner that died may have just spawned a server, which has yet to write its lock file.
if (!requested) await sleep(250)

if (existsSync(dataDir)) {
  addClaim(dataDir, 'stopping', process.pid)
  removeClaim(dataDir, 'using', process.pid)
  if (!isClaimed(dataDir, 'using')) await stopPostmaster(dataDir, requested || 'fast')
  removeClaim(dataDir, 'stopping', process.pid)
}
if (temporaryFolder) await rm(temporaryFolder, { recursive: true, force: true, maxRetries: 10 })
