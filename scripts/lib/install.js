import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { root, run } from './run.js'

/** Holds the id of the process that is installing. npm undoes a failure, but not a `kill -9`. */
const marker = '.cache/installing.json'

/** Installs the dependencies, unless every one in the lock file is there at its version. */
export async function install() {
  checkNode()
  if (isRunning(readJson(marker)))
    console.error(`Waiting for another install. If there is none, delete ${marker}.`)
  while (isRunning(readJson(marker))) await sleep(500)
  const mayBeHalfUnpacked = readJson(marker) !== undefined
  if (!mayBeHalfUnpacked && isUpToDate()) return

  console.error('Installing dependencies…')
  const markerFile = join(root, marker)
  const unmark = () => rmSync(markerFile, { force: true })
  mkdirSync(dirname(markerFile), { recursive: true })
  writeFileSync(markerFile, String(process.pid))
  process.once('exit', unmark)
  const command = mayBeHalfUnpacked ? ['ci'] : ['install', '--no-save']
  // The build needs the development tools whatever NODE_ENV says, and no install script.
  const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--loglevel=error']
  await run(['npm', ...command, ...flags], { quiet: true })
  process.off('exit', unmark)
  unmark()
}

function isRunning(pid) {
  try {
    // A restarted container hands out the same ids again.
    return pid !== undefined && pid !== process.pid && process.kill(pid, 0)
  } catch {
    return false
  }
}

function checkNode() {
  const wanted = readJson('package.json').engines.node.replace('>=', '')
  if (process.versions.node.localeCompare(wanted, 'en', { numeric: true }) >= 0) return
  console.error(`This project needs Node ${wanted} or later, and this is ${process.versions.node}.`)
  process.exit(1)
}

function isUpToDate() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, locked]) => {
    const installed = readJson(join(folder, 'package.json'))
    // Optional packages are mostly builds for other systems.
    if (!installed) return locked.optional === true
    if (locked.link) return true
    if (folder.includes('node_modules'))
      return installed.version.replace(/^v/, '') === locked.version
    return ['dependencies', 'devDependencies'].every((kind) =>
      Object.entries(installed[kind] ?? {}).every(
        ([name, range]) => locked[kind]?.[name] === range,
      ),
    )
  })
}

function readJson(path) {
  const file = join(root, path)
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined
}
