import type { Fragment } from '@qbe-kit/sql'

type Tag<Result> = (strings: TemplateStringsArray, ...values: unknown[]) => Result

function callTag<Result>(
  tag: Tag<Result>,
  fragment: Fragment,
  wrap: (value: unknown) => unknown,
): Result {
  const { strings, values } = fragment.toTemplate()
  return tag(Object.assign(strings, { raw: [...strings] }), ...values.map(wrap))
}

/**
 * A fragment as a Kysely expression or statement, with its values still bound.
 * It takes Kysely's own `sql` tag, so this package does not depend on Kysely.
 *
 * @example
 * ```ts
 * import { toKysely } from '@qbe-kit/pg'
 * import { sql } from '@qbe-kit/sql'
 * import { sql as kyselySql, type Kysely } from 'kysely'
 *
 * declare const db: Kysely<{ pages: { stars: number } }>
 * db.selectFrom('pages').selectAll().where(toKysely(kyselySql<boolean>, sql`stars >= ${3}`))
 * ```
 */
export function toKysely<Result>(tag: Tag<Result>, fragment: Fragment): Result {
  return callTag(tag, fragment, (value) => value)
}

/**
 * A fragment as Drizzle SQL, with its values still bound.
 * It takes Drizzle's own `sql` tag, so this package does not depend on Drizzle.
 *
 * @example
 * ```ts
 * import { toDrizzle } from '@qbe-kit/pg'
 * import { sql } from '@qbe-kit/sql'
 * import { sql as drizzleSql } from 'drizzle-orm'
 *
 * const condition = toDrizzle(drizzleSql, sql`keywords && ${['newt', 'frog']}`)
 * ```
 */
export function toDrizzle<Result>(
  tag: Tag<Result> & { param(value: unknown): unknown },
  fragment: Fragment,
): Result {
  // Drizzle would spread an array into a list of parameters.
  return callTag(tag, fragment, (value) => (Array.isArray(value) ? tag.param(value) : value))
}
