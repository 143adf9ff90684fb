import { startPostgres, startProxy } from '@qbe-kit/dev'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { parseArgs } from 'node:util'
import { keepWordsLive } from './live-words.ts'
import { openOwnPools } from './own-pools.ts'
import { exchange, PAGES, type Outcome } from './requests.ts'

const CLIENTS = 32
const TENANT_CLIENTS = 16
const FAULT_INTERVAL_MS = 10_000
const WARM_UP_MS = 30_000

const minutes = Number(parseArgs({ options: { minutes: { type: 'string' } } }).values.minutes ?? 10)
if (!(minutes >= 1 && minutes <= 600)) throw new Error('--minutes is a number from 1 to 600.')

const postgres = await startPostgres({ settings: { fsync: 'off' } })
const admin = createDatabase(postgres.url)
const proxy = await startProxy(postgres.url)
const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-soak-'))
const file = join(folder, 'pages.jsonl')
writeFileSync(file, PAGES.map((page) => JSON.stringify(page)).join('\n'))
execFileSync(process.execPath, ['apps/wiki/dist/import.js', file], {
  env: { DATABASE_URL: postgres.url },
})
rmSync(folder, { recursive: true })

const server = spawn(process.execPath, ['apps/wiki/dist/serve.js'], {
  env: { DATABASE_URL: `${proxy.url}?application_name=wiki`, PORT: '0' },
  stdio: ['ignore', 'pipe', 'ignore'],
})
const exited = once(server, 'exit')
const site = /http\S+/.exec(String(await once(server.stdout, 'data')))?.[0] ?? ''
const megabytes = (): number =>
  Math.round(
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid ?? 0}/status`, 'utf8'))?.[1]) /
      1024,
  )

const ownPools = await openOwnPools(admin, `${proxy.url}?application_name=own`)
const backends = sql`FROM pg_stat_activity WHERE application_name IN ('wiki', 'own')`
const FAULTS = [
  () => admin.execute(sql`SELECT pg_terminate_backend(pid) ${backends}`),
  () => Promise.resolve((proxy.cutAfterBytes = 5000)),
  () => postgres.restart('fast'),
]

const end = Date.now() + minutes * 60_000
const tally: Record<Outcome, number> = { right: 0, refused: 0, unavailable: 0, left: 0, wrong: 0 }
const ownTally = { ...tally }
let [sent, ownSent, faults] = [0, 0, 0]
const clients = Array.from({ length: CLIENTS }, async () => {
  while (Date.now() < end && server.exitCode === null) tally[await exchange(site, sent++)]++
})
const tenants = Array.from({ length: TENANT_CLIENTS }, async () => {
  while (Date.now() < end) ownTally[await ownPools.exchange(ownSent++)]++
})
const living = keepWordsLive(admin, `${proxy.url}?application_name=own`, end)
await sleep(WARM_UP_MS)
const memory = [megabytes()]
while (Date.now() + FAULT_INTERVAL_MS < end) {
  await FAULTS[faults++ % FAULTS.length]?.()
  await sleep(FAULT_INTERVAL_MS)
  memory.push(megabytes())
}
await Promise.all([...clients, ...tenants])
const words = await living
const atEnd = megabytes()

await sleep(3000)
const busy = await admin.execute(sql`SELECT ${backends} AND state <> 'idle'`)
const held = busy + ownPools.lent()
const isServing = (await exchange(site, 0)) === 'right'
server.kill('SIGTERM')
const [status] = (await exited) as [number | null]
console.table({
  'the demo': { exchanges: sent, ...tally },
  "tenants on the user's own pools": { exchanges: ownSent, ...ownTally },
})
console.table({
  faults,
  'writes to a table of words': words.writes,
  'its rebuilds': words.rebuilds,
  'failed writes and wrong words': words.wrong,
  'connections still held': held,
  'MB after warm-up': memory[0],
  'MB at most': Math.max(...memory),
  'MB at the end': atEnd,
  'exit status on SIGTERM': status,
})
const isRight = [tally, ownTally].every(({ right, wrong }) => right > 0 && wrong === 0)
if (!isRight || held > 0 || words.wrong > 0 || !isServing || status !== 0) process.exitCode = 1
await ownPools.close()
proxy.close()
await admin.close()
await postgres.stop()
