import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { root, run } from './run.js'

/** Exists while npm works. Found later, it means that some package may be half unpacked. */
const marker = join(root, '.cache', 'installing')

/** Installs the dependencies, unless every one in the lock file is there at its version. */
export async function install() {
  checkNode()
  const wasInterrupted = existsSync(marker)
  if (!wasInterrupted && isUpToDate()) return

  console.error('Installing dependencies…')
  mkdirSync(dirname(marker), { recursive: true })
  writeFileSync(marker, '')
  const command = wasInterrupted ? ['ci'] : ['install', '--no-save']
  // The build needs the development tools whatever NODE_ENV says, and no install script.
  const flags = ['--include=dev', '--include=optional', '--ignore-scripts', '--loglevel=error']
  await run(['npm', ...command, ...flags], { quiet: true })
  rmSync(marker, { force: true })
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
