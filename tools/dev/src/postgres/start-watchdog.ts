import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { stopPostmaster, type StopMode } from './postmaster.ts'

export interface Watchdog {
  pid: number
  /** Gives up this process's use of the server, and waits for the clean-up. */
  release: (mode: StopMode) => Promise<void>
}

export async function startWatchdog(dataDir: string, temporaryFolder = ''): Promise<Watchdog> {
  const child = spawn(process.execPath, [...program(), dataDir, temporaryFolder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
    env: { ...process.env, NODE_OPTIONS: '' },
  })
  await once(child, 'spawn')
  const exited = once(child, 'exit')
  child.stdin.on('error', () => undefined)
  child.unref()
  return {
    pid: child.pid ?? 0,
    async release(mode) {
      child.ref()
      child.stdin.end(mode)
      await exited
      if (child.exitCode !== 0) await stopPostmaster(dataDir, mode)
    },
  }
}

/** Tests load this package from its sources, and Node 20 cannot run those unaided. */
function program(): string[] {
  const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url))
  if (!import.meta.url.endsWith('.ts')) return [beside('watchdog.js')]
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx'))
  return ['--import', tsx.href, beside('watchdog.ts')]
}
