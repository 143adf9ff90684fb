import { spawn, type ChildProcess } from 'node:child_process'
import { closeSync, lchownSync, openSync, readdirSync, realpathSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { hasProc } from './processes.ts'

/** PostgreSQL refuses to run as root, so root runs it under another account. */
export const isRoot = process.getuid?.() === 0

const nobody = 65534

/** Whether any account may enter or run `path`. */
export function isOpenToAll(path: string): boolean {
  const real = realpathSync(path)
  const parent = dirname(real)
  return (statSync(real).mode & 0o001) !== 0 && (parent === real || isOpenToAll(parent))
}

/** A temporary folder that the server's account can reach. */
export function reachableTmpdir(): string {
  return !isRoot || isOpenToAll(tmpdir()) ? tmpdir() : '/tmp'
}

/** Gives a folder that root owns, and all in it, to the account that runs the server. */
export function handOver(folder: string): void {
  if (!isRoot || statSync(folder).uid !== 0) return
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    lchownSync(join(folder, name), nobody, nobody)
  }
  lchownSync(realpathSync(folder), nobody, nobody)
}

/**
 * Runs a PostgreSQL program on a folder, as that folder's owner, in its own process group so that
 * Ctrl-C reaches the application first. `args` is given the path by which the program sees the folder.
 */
export function spawnOn(
  folder: string,
  program: string,
  args: (path: string) => string[],
  output: number | 'pipe',
): ChildProcess {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(PG|LC_|LANG)/.test(name)),
  )
  const options = { detached: true, cwd: '/', env: { ...env, LC_ALL: 'C' } }
  const stdio = ['ignore', output, output] as const
  if (!isRoot) return spawn(program, args(folder), { ...options, stdio: [...stdio] })

  // The other account may be unable to walk down to the folder (a checkout in /root). An inherited
  // descriptor hands it that one folder, with no change to the permissions of those above.
  const { uid, gid } = statSync(folder)
  const path = hasProc && !isOpenToAll(dirname(folder)) ? '/proc/self/fd/3' : folder
  const descriptor = openSync(folder, 'r')
  try {
    return spawn(program, args(path), { ...options, uid, gid, stdio: [...stdio, descriptor] })
  } finally {
    closeSync(descriptor)
  }
}
