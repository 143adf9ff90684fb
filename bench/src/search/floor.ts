import type { FindInput } from '@qbe-kit/server'
import type pg from 'pg'
import { documents, type Row } from './registry.ts'

/** A search, and the best SQL for it by hand, which has the same indexes to use. */
export interface FindCase {
  readonly input: FindInput
  readonly text: string
  readonly values: unknown[]
}

export const PAGE = 20

const vector = documents.fields.get('text')?.column?.name ?? ''
const score = `(state ->> 'score')::int`
const path = `((state ->> 'path') || '/') COLLATE "C"`
const title = `state ->> 'title' AS title`
const limit = `LIMIT ${PAGE + 1}`

/** The title is read for the page's rows alone. */
const ranked = (where: string): string =>
  `SELECT id, ${title}, rank FROM (SELECT id, state, ts_rank_cd(${vector}, websearch_to_tsquery('english', $1)) AS rank
   FROM documents WHERE ${vector} @@ websearch_to_tsquery('english', $1) ${where} ORDER BY rank DESC, id DESC ${limit}) AS page`

export const COMBINED: FindCase = {
  input: {
    criteria: {
      text: 'w300',
      status: 'live',
      score: { min: 100 },
      keywords: ['k0', 'k1'],
      path: '/s0',
    },
  },
  // Knowing that the word is rare and the rest are common, an expert keeps those off their indexes.
  text: ranked(
    `AND (state @> $2 AND ${score} >= $3 AND state -> 'keywords' ?| $4 AND ${path} >= $5 AND ${path} < $6) IS TRUE`,
  ),
  values: ['w300', '{"status":"live"}', 100, ['k0', 'k1'], '/s0/', '/s00'],
}

export const FIND_CASES: Record<string, FindCase> = {
  equality: {
    input: { criteria: { author: 'author42' } },
    text: `SELECT id, ${title} FROM documents WHERE state ->> 'author' = $1 ORDER BY id ${limit}`,
    values: ['author42'],
  },
  'range with order': {
    input: { criteria: { score: { min: 200, max: 700 } }, orderBy: [['score', true]] },
    text: `SELECT id, ${title}, ${score} AS score FROM documents WHERE ${score} BETWEEN $1 AND $2 ORDER BY 3 DESC, id DESC ${limit}`,
    values: [200, 700],
  },
  keywords: {
    input: { criteria: { keywords: ['k40', 'k900'] } },
    text: `SELECT id, ${title} FROM documents WHERE state -> 'keywords' ?| $1 ORDER BY id ${limit}`,
    values: [['k40', 'k900']],
  },
  path: {
    input: { criteria: { path: '/s20/t7' } },
    text: `SELECT id, ${title} FROM documents WHERE ${path} >= $1 AND ${path} < $2 ORDER BY id ${limit}`,
    values: ['/s20/t7/', '/s20/t70'],
  },
  'ranked text': { input: { criteria: { text: 'w800' } }, text: ranked(''), values: ['w800'] },
  'all combined': COMBINED,
}

export async function runFloor(pool: pg.Pool, text: string, values: unknown[]): Promise<Row[]> {
  const { rows } = await pool.query<Row>(text, values)
  return rows.slice(0, PAGE).map(({ id, title }) => ({ id, title }))
}
