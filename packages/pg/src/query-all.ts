import type { Fragment } from '@qbe-kit/sql'
import type { QueryOptions } from './options.ts'
import type { Queryable } from './queryable.ts'
import { Runner } from './runner.ts'

/**
 * The rows of several statements, in one round trip. They run in order, and fail together. A
 * `Queryable` whose `query` is your own gets them one at a time.
 *
 * @example
 * ```ts
 * import { createDatabase, queryAll } from '@qbe-kit/pg'
 * import { sql } from '@qbe-kit/sql'
 *
 * const [books, authors] = await queryAll(createDatabase(), [sql`TABLE books`, sql`TABLE authors`])
 * ```
 */
export async function queryAll<Default, Row = Default>(
  db: Queryable<Default>,
  fragments: readonly Fragment[],
  options?: QueryOptions<Row>,
): Promise<NoInfer<Row>[][]> {
  if (fragments.length > 1 && db instanceof Runner && db.query === Runner.prototype.query)
    return db.queryAll(fragments, options)
  const results: Row[][] = []
  for (const fragment of fragments) results.push(await db.query(fragment, options))
  return results
}
