import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { expect, it } from 'vitest'

export const readFixture = (name) =>
  readFileSync(join(import.meta.dirname, '../../../../contract/fixtures', name), 'utf8')

/** On a connection of its own, since a dump changes its session's settings. */
export async function restoreFixture(url, name) {
  const client = new pg.Client(url)
  await client.connect()
  await client.query(readFixture(name))
  await client.end()
}

export function itReadsReleasedUrls(name, registry) {
  const urls = JSON.parse(readFixture('urls-1.json')).filter((url) => url.registry === name)
  it.each(urls)('still reads $query', ({ query, prefix, criteria, orderBy = [] }) => {
    expect(registry.fromSearchParams(query, { prefix })).toEqual({ criteria, orderBy, issues: [] })
  })
}
