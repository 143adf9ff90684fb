import {
  defineQbe,
  fulltext,
  match,
  prefix,
  scalar,
  textArray,
  type AnyCriteria,
  type Qbe,
} from '@qbe-kit/core'
import { createSearch, type Search, type SearchLimits } from '@qbe-kit/server'
import { sql } from '@qbe-kit/sql'
import type pg from 'pg'

export interface Row {
  id: number
  title: string
}

const score = scalar('score', { type: 'int' })
const define = (table: string, helpers: Parameters<typeof defineQbe>[0]['helpers']): Qbe =>
  defineQbe({ table, key: 'id', document: 'state', helpers })

const filters = {
  author: scalar('author'),
  score,
  status: match('status', { facet: true }),
  keywords: textArray('keywords', { facet: true }),
  path: prefix('path', { delimiter: '/', facet: true }),
}

export const documents = define('documents', {
  text: fulltext('body', 'english', { stored: true }),
  ...filters,
})

/** A tenth of the documents, to show how a page's time grows. */
export const fewerDocuments = define('fewer_documents', { score })

export const articles = define('articles', {
  text: fulltext('body', 'english', { stored: true, snippet: true }),
})

export function searchOn(
  qbe: Qbe,
  pool: pg.Pool,
  limits: Partial<SearchLimits> = {},
): Search<unknown, Row> {
  const select = sql`id, state ->> 'title' AS title`
  return createSearch<AnyCriteria, string, unknown, Row>(qbe, {
    db: pool,
    select,
    limits: { timeout: 60_000, ...limits },
  })
}
