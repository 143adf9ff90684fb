import type * as Core from '@qbe-kit/core'
import type * as Server from '@qbe-kit/server'
import type * as Sql from '@qbe-kit/sql'
import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type pg from 'pg'
import { race } from '../common/measure.ts'
import { ms, report, times } from '../common/report.ts'
import type { Bench } from './bench.ts'
import { registryOn, searchOn } from './data.ts'

/** The same suggestions by another version, from a checkout in which it has been built. */
async function searchOf(checkout: string, table: string, db: pg.Pool): Promise<Server.Search> {
  const load = (name: string): Promise<unknown> =>
    import(pathToFileURL(resolve(checkout, `packages/${name}/dist/index.js`)).href)
  const { defineQbe, scalar, textArray } = (await load('core')) as typeof Core
  const { createSearch } = (await load('server')) as typeof Server
  const { sql } = (await load('sql')) as typeof Sql
  const helpers: Parameters<typeof defineQbe>[0]['helpers'] = {
    keywords: textArray('keywords', { suggest: true }),
    article: scalar('article', { suggest: true }),
  }
  const qbe: Core.Qbe = defineQbe({ table, key: 'id', helpers })
  return createSearch(qbe, { db, select: sql`id`, limits: { timeout: 300_000 } })
}

/** The starts of so many letters that words of these values have, from the rarest up. */
function startsOf(values: readonly string[], length: number): string[] {
  const counts = new Map<string, number>()
  for (const word of values.flatMap((value) => value.toLowerCase().split(' '))) {
    const start = word.slice(0, length)
    if (/^[a-z]+$/.test(start)) counts.set(start, (counts.get(start) ?? 0) + 1)
  }
  return [...counts].sort((a, b) => a[1] - b[1]).map(([start]) => start)
}

export async function measureSuggest(bench: Bench, release: string | undefined): Promise<void> {
  if (release === undefined) {
    console.error('Skipping suggest, which needs --release.')
    return
  }
  const { pool, corpus } = bench
  const table = await bench.inPostgres('all')
  const [search, earlier] = [
    searchOn(registryOn(table), pool),
    await searchOf(release, table, pool),
  ]
  const values = {
    keywords: corpus.flatMap(({ keywords = [] }) => keywords),
    article: corpus.map(({ title }) => title),
  }
  for (const [name, all] of Object.entries(values)) {
    for (const [kind, text, target] of [
      ['rare', startsOf(all, 3)[0], 10],
      ['common', startsOf(all, 1).at(-1), 1],
    ] as const) {
      if (text === undefined) continue
      const contenders = {
        ours: () => search.suggest({ name, text }),
        released: () => earlier.suggest({ name, text }),
      }
      const [found, before] = [await contenders.ours(), await contenders.released()]
      if (found.length === 0 || found.length !== before.length)
        throw new Error(`"${text}" gave ${found.length} suggestions, and ${before.length} before.`)
      const { ours, released } = await race(contenders)
      report({
        measure: `\`suggest\` ${name}, ${kind} start "${text}"`,
        ours: ms(ours),
        against: `release ${ms(released)}`,
        result: `${times(released / ours)} as fast`,
        target: `${target}x`,
        isMet: released / ours >= target,
      })
    }
  }
}
