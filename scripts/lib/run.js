import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { constants } from 'node:os'
import { delimiter, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP']

/**
 * Runs a command in the project's root, with the installed tools on `PATH`. If it fails or is
 * interrupted, this process exits too. With `quiet`, its output is shown only on failure.
 */
export async function run([command, ...args], { quiet = false } = {}) {
  const child = spawn(command, args, {
    cwd: root,
    stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
    shell: process.platform === 'win32' && command !== process.execPath,
    env: {
      ...process.env,
      PATH: [join(root, 'node_modules', '.bin'), process.env.PATH].join(delimiter),
      TURBO_TELEMETRY_DISABLED: '1',
      TURBO_NO_UPDATE_NOTIFIER: '1',
    },
  })
  const output = []
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (data) => output.push(data))

  let interruption
  const forward = (signal) => child.kill((interruption = signal))
  for (const signal of signals) process.on(signal, forward)
  // A step that runs beside this one may fail first.
  const stop = () => child.kill()
  process.on('exit', stop)
  const [code] = await once(child, 'close')
  process.off('exit', stop)
  for (const signal of signals) process.off(signal, forward)

  if (interruption) process.exit(128 + constants.signals[interruption])
  if (code === 0) return
  await new Promise((done) => process.stderr.write(Buffer.concat(output), done))
  console.error(`Failed: ${[command, ...args].join(' ')}`)
  process.exit(code ?? 1)
}
