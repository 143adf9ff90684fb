// Holds the database and Vite open, and passes API requests to a server that restarts on each edit.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createRequire } from 'node:module'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { createServer } from 'vite'
import { withWiki } from '../database/with-wiki.ts'
import { workspaceDir } from '../locations.ts'
import { loadSample } from '../sample/load-sample.ts'
import { checkAddress, urlOf } from '../server/listen.ts'
import { addressSettings, storageSettings, type Address } from '../settings.ts'
import { runCommand } from '../terminal/run-command.ts'

await runCommand(async (stopping) => {
  const stopped = once(stopping, 'abort')
  const wanted = addressSettings()
  const address = { ...wanted, port: await checkAddress(wanted) }
  await withWiki(storageSettings(), stopping, async (db, databaseUrl) => {
    await loadSample(db, stopping)
    const api = { host: '127.0.0.1', port: await checkAddress({ host: '127.0.0.1', port: 0 }) }
    const stopApi = watchApi(api, databaseUrl)
    try {
      const proxy = { '^/(trpc/|export/|healthz)': urlOf(api) }
      const vite = await createServer({
        root: workspaceDir,
        clearScreen: false,
        server: { ...address, strictPort: true, proxy },
      })
      await vite.listen()
      await untilAnswering(api, stopping)
      if (!stopping.aborted)
        console.log(`The wiki is ready at ${urlOf(address)}, and reloads as you edit.`)
      await stopped
      await vite.close()
    } finally {
      await stopApi()
    }
  })
})

function watchApi({ host, port }: Address, databaseUrl: string): () => Promise<unknown> {
  const tsx = createRequire(import.meta.url).resolve('tsx/cli')
  const api = fileURLToPath(new URL('api.ts', import.meta.url))
  const child = spawn(process.execPath, [tsx, 'watch', '--clear-screen=false', api], {
    stdio: ['ignore', 'inherit', 'inherit'],
    env: { ...process.env, HOST: host, PORT: String(port), DATABASE_URL: databaseUrl },
  })
  const exited = once(child, 'exit')
  return () => {
    // Ctrl-C has reached it too, and it takes a second signal as an order to kill the server.
    setTimeout(() => child.kill(), 1000).unref()
    return exited
  }
}

async function untilAnswering(api: Address, stopping: AbortSignal): Promise<void> {
  while (!stopping.aborted) {
    if (await fetch(`${urlOf(api)}/healthz`).catch(() => undefined)) return
    await sleep(200)
  }
}
