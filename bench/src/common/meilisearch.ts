import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { request } from 'node:http'
import { createServer, type AddressInfo } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { json } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'

/** Large batches index fastest. */
const BATCH = 100_000

export interface MeiliResult {
  readonly hits: { id: number }[]
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address() as AddressInfo
  await once(probe.close(), 'close')
  return port
}

/** A Meilisearch of its own: the program that MEILISEARCH names, or else the one on the path. */
export class Meilisearch {
  readonly #port: number
  readonly #process: ChildProcess
  readonly #temporary: string | undefined

  private constructor(port: number, kept: string | undefined) {
    const folder = kept ?? (this.#temporary = mkdtempSync(join(tmpdir(), 'qbe-kit-meili-')))
    const flags = [
      '--no-analytics',
      '--http-addr',
      `127.0.0.1:${port}`,
      '--http-payload-size-limit',
      '2Gb',
    ]
    this.#port = port
    this.#process = spawn(process.env.MEILISEARCH ?? 'meilisearch', flags, {
      cwd: folder,
      stdio: 'ignore',
    })
  }

  static async start(kept?: string): Promise<Meilisearch> {
    const server = new Meilisearch(await freePort(), kept)
    await once(server.#process, 'spawn')
    while (!(await server.#send('GET', '/health').catch(() => undefined))) {
      if (server.#process.exitCode !== null) throw new Error('Meilisearch did not start.')
      await sleep(100)
    }
    return server
  }

  /** Loads an index unless it was kept. The settings come first, so that it is built once. */
  async load(index: string, documents: Iterable<object>, settings: object = {}): Promise<void> {
    const { numberOfDocuments = 0 } = await this.#send<{ numberOfDocuments?: number }>(
      'GET',
      `/indexes/${index}/stats`,
    )
    if (numberOfDocuments > 0) return
    console.error(`Loading ${index} into Meilisearch…`)
    await this.#run('PATCH', `/indexes/${index}/settings`, {
      searchableAttributes: ['title', 'body'],
      ...settings,
    })
    let batch: object[] = []
    const flush = (): Promise<void> =>
      this.#run('POST', `/indexes/${index}/documents?primaryKey=id`, batch)
    for (const document of documents) {
      if (batch.push(document) < BATCH) continue
      await flush()
      batch = []
    }
    if (batch.length > 0) await flush()
  }

  search(index: string, query: object): Promise<MeiliResult> {
    return this.#send('POST', `/indexes/${index}/search`, query)
  }

  async close(): Promise<void> {
    this.#process.kill()
    await once(this.#process, 'exit')
    if (this.#temporary) rmSync(this.#temporary, { recursive: true })
  }

  async #run(method: string, path: string, body: object): Promise<void> {
    const { taskUid } = await this.#send<{ taskUid: number }>(method, path, body)
    for (;;) {
      const { status, error } = await this.#send<{ status: string; error: unknown }>(
        'GET',
        `/tasks/${taskUid}`,
      )
      if (status === 'succeeded') return
      if (status !== 'enqueued' && status !== 'processing')
        throw new Error(`Meilisearch: ${JSON.stringify(error)}`)
      await sleep(200)
    }
  }

  /** On a new connection each time: on a kept one, its replies wait 40 ms for an ACK. */
  #send<Result>(method: string, path: string, body?: object): Promise<Result> {
    return new Promise((resolve, reject) => {
      const options = {
        host: '127.0.0.1',
        port: this.#port,
        method,
        path,
        agent: false,
        headers: { 'content-type': 'application/json' },
      }
      request(options, (response) => resolve(json(response) as Promise<Result>))
        .on('error', reject)
        .end(body && JSON.stringify(body))
    })
  }
}
