import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { workspaceDir } from '../locations.ts'

/** Runs the built `serve` or `import`, in a process group of its own as a shell would. */
export function command(name, args, env) {
  const { DATABASE_URL, HOST, LANG, LC_ALL, ...inherited } = process.env
  const child = spawn(process.execPath, [join(workspaceDir, 'dist', `${name}.js`), ...args], {
    cwd: join(workspaceDir, '..', '..'),
    detached: true,
    env: { ...inherited, PORT: '0', ...env },
  })
  const output = { stdout: '', stderr: '' }
  child.stdout.on('data', (data) => (output.stdout += data))
  child.stderr.on('data', (data) => (output.stderr += data))
  const exited = once(child, 'close').then(([code]) => ({ code, ...output }))
  onTestFinished(async () => {
    child.kill()
    await exited
  })
  return {
    exited,
    signal: (signal) => process.kill(-child.pid, signal),
    /** The address that the server prints. */
    ready: () =>
      new Promise((resolve, reject) => {
        child.stdout.on('data', () => {
          const url = /ready at (\S+)\n/.exec(output.stdout)?.[1]
          if (url) resolve(url)
        })
        exited.then(({ stderr }) => reject(new Error(stderr)))
      }),
  }
}

export async function call(site, procedure, input = {}) {
  const response = await fetch(`${site}/trpc/${procedure}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(input),
  })
  const { result, error } = await response.json()
  return error ? { status: response.status, error } : result.data
}

export async function titles(site, criteria = {}) {
  const { hits } = await call(site, 'pages.find', { criteria, orderBy: ['title'] })
  return hits.map(({ row }) => row.title)
}
