import { defineQbe, loadSearch, match, prefix } from '@qbe-kit/core'
import { openDatabase } from '@qbe-kit/dev/testing'
import { createSearch } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import { renderToString } from 'react-dom/server'
import { expect, it } from 'vitest'
import { QbeField, QbeSearch } from '../index.ts'

const { db, documents } = await openDatabase()
await documents('pages', [
  { path: '/pond/newts', status: 'live' },
  { path: '/pond/toads', status: 'draft' },
])
const helpers = { path: prefix('path', { delimiter: '/', facet: true }), status: match('status') }
const qbe = defineQbe({ table: 'pages', key: 'id', document: 'state', helpers })

it("has links in a server's HTML, which keep the other filters", async () => {
  const search = createSearch(qbe, { db, select: sql`id` })
  const initial = await loadSearch(search, 'path=/pond&status=live')
  const client = { find: { query: search.find } }
  const html = renderToString(
    <QbeSearch qbe={qbe} client={client} initial={initial}>
      <QbeField name="path" />
    </QbeSearch>,
  )
  const links = Array.from(html.matchAll(/href="(.*?)"/g), ([, href]) =>
    decodeURIComponent(href).replaceAll('&amp;', '&'),
  )
  expect(links).toEqual([
    '?status=live',
    '?path=/pond&status=live',
    '?path=/pond/newts&status=live',
  ])
})
