import type { CountResult, Facet, FindResult } from '@qbe-kit/core'
import { isDeepStrictEqual } from 'node:util'

export type Outcome = 'right' | 'refused' | 'unavailable' | 'left' | 'wrong'

/** The wiki's pages. Each right answer is worked out from these, never from the database. */
export const PAGES = Array.from({ length: 5000 }, (_, n) => ({
  title: `Page ${String(n).padStart(4, '0')}`,
  text: `common topic${n % 97}x ${'filler '.repeat(n % 40)}`,
  keywords: [`k${n % 7}`],
  author: `team${n % 53}`,
}))

const BAD_INPUTS = [
  { criteria: { nope: 1 } },
  { criteria: { words: { min: 9, max: 1 } } },
  { criteria: { modified: '2023-02-30' } },
  { criteria: { text: 'x'.repeat(1001) } },
  { criteria: { words: '123456789012345678901' } },
  { orderBy: ['__proto__'] },
  { timeZone: '+02:00' },
  { cursor: 'damaged' },
]

class Failure extends Error {
  readonly status: number

  constructor(status: number) {
    super(`The server answered ${status}.`)
    this.status = status
  }
}

async function call<Answer>(url: string, input: unknown, signal?: AbortSignal): Promise<Answer> {
  const headers = { 'content-type': 'application/json' }
  const response = await fetch(url, {
    method: 'POST',
    headers,
    body: JSON.stringify(input),
    signal,
  })
  const body = (await response.json()) as { result: { data: Answer } }
  if (!response.ok) throw new Failure(response.status)
  return body.result.data
}

export const judge = (answer: unknown, right: unknown): Outcome =>
  isDeepStrictEqual(answer, right) ? 'right' : 'wrong'

async function attempt(site: string, n: number): Promise<Outcome> {
  const api = `${site}/trpc/pages`
  const criteria = { text: `topic${n % 97}x` }
  const matches = PAGES.filter((_, at) => at % 97 === n % 97)
  const kind = n % 20
  if (kind < 8) {
    const input = { criteria, orderBy: ['title'] }
    const first = await call<FindResult<{ title: string }>>(`${api}.find`, input)
    const second = await call<typeof first>(`${api}.find`, { ...input, cursor: first.nextCursor })
    const titles = [...first.hits, ...second.hits].map(({ row }) => row.title)
    return judge(
      titles,
      matches.slice(0, 40).map(({ title }) => title),
    )
  }
  if (kind < 11) {
    return judge((await call<CountResult>(`${api}.count`, { criteria })).count, matches.length)
  }
  if (kind < 14) {
    const { keywords } = await call<{ keywords: Facet }>(`${api}.facets`, { criteria })
    const countOf = (value: unknown): number =>
      matches.filter((page) => page.keywords[0] === value).length
    return judge(keywords.values.filter(({ value, count }) => count === countOf(value)).length, 7)
  }
  if (kind < 18) {
    return call(`${api}.find`, BAD_INPUTS[Math.floor(n / 20) % BAD_INPUTS.length]).then(
      () => 'wrong',
      (error: unknown) => (error instanceof Failure && error.status === 400 ? 'refused' : 'wrong'),
    )
  }
  if (kind === 18) {
    await call(`${api}.facets`, {}, AbortSignal.timeout(n % 50)).catch(() => undefined)
    return 'left'
  }
  const response = await fetch(`${site}/export/pages.jsonl?keywords=k0`).catch(() => undefined)
  // A failed export resets its connection, which may overtake its first bytes.
  const text = await response?.text().catch(() => undefined)
  if (!response || text === undefined) return 'unavailable'
  if (!response.ok) throw new Failure(response.status)
  return judge(text.split('\n').length - 1, Math.ceil(PAGES.length / 7))
}

/** Makes the nth exchange. Any failure but a retryable status is a wrong answer. */
export function exchange(site: string, n: number): Promise<Outcome> {
  return attempt(site, n).catch((error: unknown) => {
    if (error instanceof Failure && [503, 504].includes(error.status)) return 'unavailable'
    console.error(error)
    return 'wrong'
  })
}
