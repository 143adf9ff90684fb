import { startProxy, type FaultyProxy } from '@qbe-kit/dev'
import type { Search } from '@qbe-kit/server'
import { setTimeout as sleep } from 'node:timers/promises'
import pg from 'pg'
import { figure, report } from '../common/report.ts'
import type { Bench } from './bench.ts'
import { registryOn, searchOn } from './data.ts'
import { TYPED } from './queries.ts'

const PEOPLE = 30
const POOL = 10
const KEY_MS = 400

/** What `<QbeSearch>` does for one keystroke. */
async function keystroke(
  search: Search,
  text: string,
  signal?: AbortSignal,
  onHits?: () => void,
): Promise<void> {
  const criteria = { text }
  const { reading: cursor } = await search.find({ criteria }, undefined, { signal })
  onHits?.()
  await Promise.all([
    search.count({ criteria, cursor }, undefined, { signal }),
    search.facets({ criteria, cursor, names: ['section'] }, undefined, { signal }),
  ])
}

async function measureRoundTrips(search: Search, proxy: FaultyProxy): Promise<void> {
  for (const [text, mostForHits, mostInAll] of [
    ['volcano', 4, 8],
    ['britsh goverment', 9, 14],
  ] as const) {
    await keystroke(search, text)
    let forHits = (proxy.roundTrips = 0)
    await keystroke(search, text, undefined, () => (forHits = proxy.roundTrips))
    report({
      measure: `Round trips for "${text}": until the hits; in all`,
      ours: `${forHits}; ${proxy.roundTrips}`,
      against: '',
      result: '',
      target: `${mostForHits}; ${mostInAll}`,
      isMet: forHits <= mostForHits && proxy.roundTrips <= mostInAll,
    })
  }
}

/** Each person types one text, and each key withdraws what the one before has asked. */
async function shareShown(search: Search): Promise<number> {
  let [keys, shown] = [0, 0]
  async function type(person: number): Promise<void> {
    const text = TYPED[person % TYPED.length] ?? ''
    await sleep((person * KEY_MS * 3) / PEOPLE)
    for (let length = 1; length <= text.length; length++, keys++) {
      const next = AbortSignal.timeout(KEY_MS)
      await Promise.allSettled([
        keystroke(search, text.slice(0, length), next, () => shown++),
        sleep(KEY_MS),
      ])
    }
  }
  await Promise.all(Array.from({ length: PEOPLE }, (_, person) => type(person)))
  return (shown / keys) * 100
}

export async function measureCrowd(bench: Bench): Promise<void> {
  const table = await bench.inPostgres('all')
  const proxy = await startProxy(bench.url)
  const pool = new pg.Pool({ connectionString: proxy.url, max: POOL })
  const search = searchOn(registryOn(table), pool) as Search
  await measureRoundTrips(search, proxy)
  await shareShown(search)
  for (const [latencyMs, target] of [
    [5, 99],
    [20, 80],
  ] as const) {
    Object.assign(proxy, { latencyMs, connections: 0 })
    const share = await shareShown(search)
    report({
      measure: `${PEOPLE} people typing, a pool of ${POOL}, ${latencyMs} ms away: hits before the next key`,
      ours: `${figure(share)}%`,
      against: '',
      result: `${proxy.connections} new connections`,
      target: `${target}%`,
      isMet: share >= target,
    })
  }
  await pool.end()
  proxy.close()
}
