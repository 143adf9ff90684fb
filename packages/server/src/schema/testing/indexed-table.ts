import {
  contains,
  defineQbe,
  fulltext,
  match,
  prefix,
  related,
  scalar,
  textArray,
} from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'

/** ANALYZE reads up to this many rows, so the statistics, and the plans, are the same each run. */
export const ROWS = 30_000

// Row n has the value v, which three rows share and which is unrelated to the order on disk. Every
// 50th row has no values.
export const SCHEMA = [
  `CREATE TYPE mood AS ENUM ('rare', 'usual')`,
  `CREATE TABLE items (id int PRIMARY KEY, state jsonb, name text COLLATE "und-x-icu",
    small smallint, at timestamptz, mood mood, labels text[], serials text[], words tsvector)
    WITH (autovacuum_enabled = off)`,
  `INSERT INTO items (id, state, name, small, at, mood, labels, serials, words)
    SELECT n, jsonb_strip_nulls(jsonb_build_object(
        'word', word, 'accented', 'é' || word, 'n', v, 'price', v / 4.0, 'flag', v < 3,
        'dirty', CASE WHEN v % 97 = 1 THEN '"n/a"' ELSE to_jsonb(v) END,
        'dirtyTime', CASE WHEN v % 97 = 1 THEN 'soon' ELSE iso END,
        'day', left(iso, 10), 'time', iso, 'uuid', md5(v::text)::uuid,
        'ip', '10.0.0.0'::inet + v, 'rating', jsonb_build_object('stars', v),
        'tags', CASE WHEN v IS NOT NULL THEN ARRAY['all', word] END,
        'path', '/é' || v || '/page', 'body', 'café newt ' || word)),
      CASE WHEN v % 2 = 0 THEN upper(word) ELSE word END, v, at,
      CASE WHEN v < 3 THEN 'rare' WHEN v >= 3 THEN 'usual' END::mood,
      ARRAY['all', word, 'shelf' || n % 997], ARRAY['all', word], to_tsvector('english', word)
    FROM generate_series(1, ${ROWS}) AS n,
      LATERAL (SELECT CASE WHEN n % 50 > 0 THEN (n * 7919 + 1) % 10000 END AS v) AS value,
      LATERAL (SELECT translate(left(md5(v::text), 10), '0123456789', 'ghijklmnop') AS word,
        timestamptz '2000-01-01 12:00Z' + v * interval '24 hours' AS at) AS made,
      LATERAL (SELECT to_char(at AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS+02:00') AS iso) AS text`,
  `CREATE TABLE reviews (id int PRIMARY KEY, item_id int, score int) WITH (autovacuum_enabled = off)`,
  `INSERT INTO reviews SELECT id, id, small FROM items`,
  `CREATE TABLE tenanted (id int PRIMARY KEY, tenant int NOT NULL, n int) WITH (autovacuum_enabled = off)`,
  `INSERT INTO tenanted SELECT n, n % 300, nullif(n::bigint * 7919 % 10007, 0) FROM generate_series(1, 300000) AS n`,
]

const reviews = defineQbe({
  table: 'reviews',
  key: 'id',
  helpers: { score: scalar('score', { type: 'int' }) },
})

export const items = defineQbe({
  table: 'items',
  key: 'id',
  document: 'state',
  helpers: {
    text: scalar('word'),
    int: scalar('n', { type: 'int' }),
    bigint: scalar('n', { type: 'bigint' }),
    numeric: scalar('price', { type: 'numeric' }),
    float: scalar('price', { type: 'float' }),
    boolean: scalar('flag', { type: 'boolean' }),
    uuid: scalar('uuid', { type: 'uuid' }),
    date: scalar('day', { type: 'date' }),
    timestamp: scalar('time', { type: 'timestamp' }),
    timestamptz: scalar('time', { type: 'timestamptz' }),
    nested: scalar("state->'rating'->'stars'", { type: 'int' }),
    computed: scalar('small * 2', { type: 'int' }),
    inet: scalar('ip', {
      type: 'inet',
      input: { '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }) } },
    }),
    lenient: scalar('dirty', { type: 'int', lenient: true }),
    lenientTime: scalar('dirtyTime', { type: 'timestamptz', lenient: true }),
    stored: scalar('time', { type: 'timestamptz', stored: true }),
    storedLenient: scalar('dirty', { type: 'int', lenient: true, stored: true }),
    unaccent: scalar('accented', { unaccent: true }),
    icu: scalar(sql`name`),
    smallint: scalar(sql`small`, { type: 'int' }),
    timeColumn: scalar(sql`at`, { type: 'timestamptz' }),

    match: match('word'),
    matchNested: match("state->'rating'->'stars'", { type: 'int' }),
    matchEnum: match(sql`mood`),

    jsonArray: textArray('tags'),
    storedArray: textArray('tags', { stored: true }),
    array: textArray(sql`labels`),
    // With no repeated items to learn from, the planner takes each to be in one row of 200.
    selectiveArray: textArray(sql`serials`, { selective: true }),

    prefix: prefix('word'),
    prefixIcu: prefix(sql`name`),
    path: prefix('path', { delimiter: '/' }),
    pathStored: prefix('path', { delimiter: '/', stored: true }),
    pathUnaccent: prefix('path', { delimiter: '/', unaccent: true }),

    contains: contains('word'),
    containsIcu: contains(sql`name`),
    containsUnaccent: contains('accented', { unaccent: true }),
    fuzzy: contains('word', { fuzzy: true }),
    fuzzyStored: contains('accented', { fuzzy: true, unaccent: true, stored: true }),

    fulltext: fulltext('body', 'english'),
    tsquery: fulltext('body', 'english', { syntax: 'tsquery' }),
    vector: fulltext(sql`words`, 'english'),
    weighted: fulltext({ A: 'word', D: 'body' }, 'english', { prefix: true, unaccent: true }),
    fulltextStored: fulltext('body', 'english', { stored: true, fuzzy: true, unaccent: true }),

    review: related(reviews, { on: (item, review) => sql`${review}.item_id = ${item}.id` }),
  },
})

export const tenanted = defineQbe({
  table: 'tenanted',
  key: 'id',
  leadingColumns: ['tenant'],
  helpers: { n: scalar('n', { type: 'int' }) },
})
