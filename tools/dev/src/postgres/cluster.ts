import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { handOver, spawnOn } from './account.ts'
import { inspectProcess } from './processes.ts'

const passwordFile = 'qbe-kit.password'

// In the C locale, full-text search does not take letters outside ASCII for letters.
const locale = { darwin: 'en_US.UTF-8', win32: 'en-US' }[process.platform as string] ?? 'C.UTF-8'

const isCluster = (folder: string): boolean => fs.existsSync(join(folder, 'PG_VERSION'))

/** The superuser's password; empty for a cluster that has none, or was made by something else. */
export function readPassword(dataDir: string): string {
  const file = join(dataDir, passwordFile)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''
}

/** Makes `dataDir` a cluster unless it is one. It appears whole or not at all, whoever is killed. */
export async function ensureCluster(
  dataDir: string,
  binDir: string,
  isTemporary: boolean,
): Promise<void> {
  if (!isCluster(dataDir)) {
    if (fs.existsSync(dataDir) && fs.readdirSync(dataDir).length > 0 && !isCluster(dataDir)) {
      throw new Error(`${dataDir} is neither empty nor a PostgreSQL data folder.`)
    }
    const staging = createStagingFolder(dataDir)
    try {
      await initdb(staging, binDir, isTemporary)
      fs.renameSync(join(staging, 'data'), dataDir)
    } catch (error) {
      // Another process may have got there first.
      if (!isCluster(dataDir)) throw error
    } finally {
      fs.rmSync(staging, { recursive: true, force: true })
    }
  }
  handOver(dataDir)
  fs.chmodSync(dataDir, 0o700)
}

function createStagingFolder(dataDir: string): string {
  const parent = dirname(dataDir)
  const prefix = `${basename(dataDir)}.initdb-`
  fs.mkdirSync(parent, { recursive: true })
  for (const name of fs.readdirSync(parent)) {
    if (name.startsWith(prefix) && !inspectProcess(parseInt(name.slice(prefix.length), 10))) {
      fs.rmSync(join(parent, name), { recursive: true, force: true, maxRetries: 10 })
    }
  }
  return fs.mkdtempSync(join(parent, `${prefix}${process.pid}-`))
}

async function initdb(staging: string, binDir: string, isTemporary: boolean): Promise<void> {
  const password = join(staging, passwordFile)
  if (!isTemporary) fs.writeFileSync(password, randomBytes(24).toString('hex'), { mode: 0o600 })
  handOver(staging)
  const args = (path: string): string[] => [
    `--pgdata=${join(path, 'data')}`,
    '--username=postgres',
    '--encoding=UTF8',
    `--locale=${locale}`,
    ...(isTemporary
      ? ['--auth=trust', '--no-sync']
      : ['--auth=scram-sha-256', `--pwfile=${join(path, passwordFile)}`]),
  ]
  const child = spawnOn(staging, join(binDir, 'initdb'), args, 'pipe')
  let errors = ''
  child.stdout?.resume()
  child.stderr?.on('data', (chunk: Buffer) => (errors += chunk.toString()))
  await once(child, 'close')
  if (child.exitCode !== 0) throw new Error(`initdb failed: ${errors.trim().replace(/\s+/g, ' ')}`)
  if (!isTemporary) fs.renameSync(password, join(staging, 'data', passwordFile))
}
