import { sql } from '@qbe-kit/sql'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'
import {
  contains,
  defineHelper,
  defineQbe,
  fulltext,
  match,
  prefix,
  reference,
  related,
  scalar,
  sqlHelper,
  textArray,
} from '../index.ts'
import type { Criteria, OrderBy, Qbe } from '../index.ts'

const notes = defineQbe({
  table: 'notes',
  key: 'id',
  helpers: { kind: match('kind'), votes: scalar('votes', { type: 'int' }) },
})
const pages = defineQbe({
  table: 'pages',
  key: 'id',
  document: 'state',
  defaultOrder: [['stars', true]],
  helpers: {
    text: fulltext('body', 'english', { snippet: true }),
    title: contains('title'),
    stars: scalar('stars', { type: 'int', convert: (n) => n.toFixed() }),
    price: scalar('price', { type: 'numeric' }),
    live: scalar('live', { type: 'boolean' }),
    size: scalar('size', { options: ['s', { value: 'l', label: 'Large' }] }),
    host: scalar('host', { type: 'inet', input: z.ipv4(), convert: (address) => address.trim() }),
    status: match('status'),
    owner: match(sql.identifier('owner')),
    keywords: textArray('keywords'),
    path: prefix('path', { delimiter: '/' }),
    shorter: sqlHelper((n) => sql`length(body) < ${n.toFixed()}`, { type: 'int' }),
    groups: sqlHelper((all) => sql`groups && ${all.map((one) => one.trim())}`, {
      multiple: true,
      order: () => sql`id`,
    }),
    plain: defineHelper({ where: (text) => sql`a = ${text.trim()}` }),
    year: defineHelper({
      type: 'int',
      expression: sql`year`,
      where: (year, { expression }) => sql`${expression} = ${year.toFixed()}`,
      order: (_, { expression }) => expression,
      range: true,
    }),
    note: related(notes, { on: (page, note) => sql`${note}.page = ${page}.id` }),
  },
})

pages.where({
  text: 'newt',
  stars: { min: 3 },
  price: ['1.5', 2],
  live: false,
  size: { not: 'l' },
  status: 42,
  keywords: { all: ['a'] },
  year: { gt: 1990 },
  note: { votes: { max: 1 }, $or: [{ kind: 'a' }] },
  $or: [{ path: '/a' }, { $not: { title: { missing: true }, note: { missing: true } } }],
})
expectTypeOf<Extract<OrderBy<typeof pages>[number], string>>().toEqualTypeOf<
  | 'text'
  | 'title'
  | 'stars'
  | 'price'
  | 'live'
  | 'size'
  | 'host'
  | 'owner'
  | 'path'
  | 'groups'
  | 'year'
>()
expectTypeOf<Extract<OrderBy<typeof notes>[number], string>>().toEqualTypeOf<'kind' | 'votes'>()
expectTypeOf(pages.fromSearchParams('').criteria).toEqualTypeOf<Criteria<typeof pages>>()
expectTypeOf(pages).toExtend<Qbe>()

// @ts-expect-error -- a misspelt helper
pages.where({ starz: 3 })
// @ts-expect-error -- a misspelt helper in a group
pages.where({ $or: [{ starz: 3 }] })
// @ts-expect-error -- a misspelt helper in a relation
pages.where({ note: { vote: 3 } })
// @ts-expect-error -- text for an int
pages.where({ stars: '3' })
// @ts-expect-error -- text for a bound of an int
pages.where({ stars: { min: 'x' } })
// @ts-expect-error -- not one of the options
pages.where({ size: 'm' })
// @ts-expect-error -- a boolean has no range
pages.where({ live: { min: true } })
// @ts-expect-error -- only arrays take all
pages.where({ stars: { all: [1] } })
// @ts-expect-error -- a helper without range
pages.where({ plain: { min: 'a' } })
// @ts-expect-error -- no order
pages.sql({}, { orderBy: ['keywords'] })
// @ts-expect-error -- no order on a document
pages.orderBy([['status', true]])
// @ts-expect-error -- a misspelt helper
pages.indexSql('starz')
// @ts-expect-error -- a misspelt option
sqlHelper(() => sql`TRUE`, { lable: 'A' })

const other = { table: 'other', key: 'id', text: 'name' }
const through = { table: 'link', from: 'a', to: 'b' }
const tracks = defineQbe({
  table: 'tracks',
  key: 'id',
  helpers: {
    genre: reference('genre_id', other),
    album: reference('album_id', { ...other, type: 'int' }),
    artist: reference('album_id', { ...other, through, many: false }),
    playlists: reference('id', { ...other, through }),
    sizes: textArray('sizes', { type: 'int', convert: (size) => size.toFixed() }),
    words: textArray('words', { convert: (word) => word.trim() }),
    lengths: textArray('lengths', {
      input: z.string().transform(Number),
      convert: (n) => n.toFixed(),
    }),
    who: contains(['name', 'email']),
  },
})
tracks.sql(
  { genre: [1, 'a'], album: 2, playlists: { all: [1, 2] }, sizes: [9] },
  { orderBy: ['genre', 'artist'] },
)
// @ts-expect-error -- the key's type is declared
tracks.where({ album: 'a' })
// @ts-expect-error -- a track has one
tracks.where({ artist: { all: [1] } })
// @ts-expect-error -- many have no order
tracks.orderBy(['playlists'])
// @ts-expect-error -- a misspelt option
reference('genre_id', { ...other, lable: 'Genre' })
// @ts-expect-error -- "Write min, not gte."
pages.where({ stars: { gte: 3 } })
