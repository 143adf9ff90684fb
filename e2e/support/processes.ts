import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))

function start(command, args, { cwd = root, env = {} } = {}) {
  // Neither the caller's database nor the settings of the npm that runs the tests may reach it.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(DATABASE_URL|HOST|INIT_CWD|npm_(lifecycle|package|config_local).*)$/.test(name),
  )
  const child = spawn(command, args, { cwd, env: { ...Object.fromEntries(inherited), ...env } })
  const output = { stdout: '', stderr: '' }
  child.stdout.on('data', (data) => (output.stdout += data))
  child.stderr.on('data', (data) => (output.stderr += data))
  const failure = () => new Error(`${command} ${args.join(' ')}\n${output.stdout}${output.stderr}`)
  return { child, output, failure, closed: once(child, 'close') }
}

/** Runs a command to its end, and gives its standard output. */
export async function run(command, args, options) {
  const { output, failure, closed } = start(command, args, options)
  if ((await closed)[0] !== 0) throw failure()
  return output.stdout
}

/** Runs a Node program until `stop`, and gives the address that it prints. */
export function startServer(args, options = {}) {
  const env = { PORT: '0', ...options.env }
  const { child, output, failure, closed } = start(process.execPath, args, { ...options, env })
  return new Promise((resolve, reject) => {
    child.stdout.on('data', () => {
      const url = (options.ready ?? /ready at (\S+)\n/).exec(output.stdout)?.[1]
      if (url) resolve({ url, stop: () => (child.kill(), closed) })
    })
    closed.then(() => reject(failure()))
  })
}
