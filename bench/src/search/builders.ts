import { and, count, desc, sql as drizzleSql } from 'drizzle-orm'
import { drizzle } from 'drizzle-orm/node-postgres'
import { integer, jsonb, pgTable } from 'drizzle-orm/pg-core'
import { Kysely, PostgresDialect, sql } from 'kysely'
import type pg from 'pg'
import { PAGE } from './floor.ts'
import type { Row } from './registry.ts'

/** The last row of the page before. */
export interface After {
  readonly score: number
  readonly id: number
}

/** The same searches with a query builder: cursor paging, a generated tsvector and exact counts. */
export interface Builder {
  readonly byScore: (after?: After, minScore?: number) => Promise<Row[]>
  readonly count: (minScore?: number) => Promise<number>
  readonly facet: (
    name: FacetName,
    minScore?: number,
  ) => Promise<{ value: string; count: number }[]>
  readonly rankedArticles: (text: string) => Promise<Row[]>
}

export const FACETS = ['status', 'keywords', 'path'] as const
export type FacetName = (typeof FACETS)[number]

const SCORE = `(state ->> 'score')::int`
const TITLE = `state ->> 'title'`
const VECTOR = 'vector'
const FACET_VALUES: Record<FacetName, string> = {
  status: `state ->> 'status'`,
  // A keyword that a row lists twice counts twice. Getting that right would be slower.
  keywords: `jsonb_array_elements_text(state -> 'keywords')`,
  path: `split_part(state ->> 'path', '/', 2)`,
}

export function kyselyBuilder(pool: pg.Pool): Builder {
  type Tables = Record<'plain_documents' | 'plain_articles', { id: number; state: unknown }>
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) })
  const all = db.selectFrom('plain_documents')
  const from = (minScore?: number): typeof all =>
    minScore ? all.where(sql.raw(SCORE), '>=', minScore) : all
  const title = sql.raw<string>(TITLE).as('title')
  const total = db.fn.countAll<string>().as('count')
  return {
    byScore: (after, minScore) =>
      from(minScore)
        .$if(after !== undefined, (query) =>
          query.where(sql<boolean>`(${sql.raw(SCORE)}, id) < (${after?.score}, ${after?.id})`),
        )
        .select(['id', title])
        .orderBy(sql.raw(SCORE), (order) => order.desc().nullsLast())
        .orderBy('id', 'desc')
        .limit(PAGE)
        .execute(),
    count: async (minScore) =>
      Number((await from(minScore).select(total).executeTakeFirstOrThrow()).count),
    async facet(name, minScore) {
      const rows = await from(minScore)
        .select([sql.raw<string>(FACET_VALUES[name]).as('value'), total])
        .groupBy('value')
        .orderBy('count', 'desc')
        .limit(10)
        .execute()
      return rows.map((row) => ({ value: row.value, count: Number(row.count) }))
    },
    rankedArticles(text) {
      const query = sql`websearch_to_tsquery('english', ${text})`
      return db
        .selectFrom('plain_articles')
        .select([
          'id',
          title,
          sql`ts_headline('english', state ->> 'body', ${query})`.as('snippet'),
        ])
        .where(sql.raw(VECTOR), '@@', query)
        .orderBy(sql`ts_rank_cd(${sql.raw(VECTOR)}, ${query})`, 'desc')
        .orderBy('id', 'desc')
        .limit(PAGE)
        .execute()
    },
  }
}

export function drizzleBuilder(pool: pg.Pool): Builder {
  const db = drizzle(pool)
  const documents = pgTable('plain_documents', { id: integer().primaryKey(), state: jsonb() })
  const articles = pgTable('plain_articles', { id: integer().primaryKey(), state: jsonb() })
  const [score, vector] = [drizzleSql.raw(SCORE), drizzleSql.raw(VECTOR)]
  const title = drizzleSql<string>`${drizzleSql.raw(TITLE)}`
  const where = (minScore?: number): typeof score | undefined =>
    minScore ? drizzleSql`${score} >= ${minScore}` : undefined
  return {
    byScore: (after, minScore) =>
      db
        .select({ id: documents.id, title })
        .from(documents)
        .where(
          and(
            where(minScore),
            after && drizzleSql`(${score}, ${documents.id}) < (${after.score}, ${after.id})`,
          ),
        )
        .orderBy(drizzleSql`${score} DESC NULLS LAST`, desc(documents.id))
        .limit(PAGE),
    count: async (minScore) => db.$count(documents, where(minScore)),
    facet: (name, minScore) =>
      db
        .select({
          value: drizzleSql<string>`${drizzleSql.raw(FACET_VALUES[name])}`,
          count: count(),
        })
        .from(documents)
        .where(where(minScore))
        .groupBy(({ value }) => value)
        .orderBy(desc(count()))
        .limit(10),
    rankedArticles(text) {
      const query = drizzleSql`websearch_to_tsquery('english', ${text})`
      return db
        .select({
          id: articles.id,
          title,
          snippet: drizzleSql`ts_headline('english', state ->> 'body', ${query})`,
        })
        .from(articles)
        .where(drizzleSql`${vector} @@ ${query}`)
        .orderBy(desc(drizzleSql`ts_rank_cd(${vector}, ${query})`), desc(articles.id))
        .limit(PAGE)
    },
  }
}
