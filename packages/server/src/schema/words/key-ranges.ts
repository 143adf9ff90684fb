import type { Queryable } from '@qbe-kit/pg'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { KeyTest } from './batch.ts'
import type { WordsObjects } from './objects.ts'

/** Hands out the stretches of the key one after another. The first and the last are open-ended. */
export class KeyRanges {
  readonly #objects: WordsObjects
  /** Where the latest stretch ends: undefined before the first, and null after the last. */
  #end: Promise<string[] | null | undefined> = Promise.resolve(undefined)

  constructor(objects: WordsObjects) {
    this.#objects = objects
  }

  async next(db: Queryable, size: number): Promise<{ holds: KeyTest; size: number } | undefined> {
    const { table, key } = this.#objects
    const bound =
      (operator: Fragment, values: string[] | null | undefined): KeyTest =>
      (columns) =>
        values ? sql`(${sql.list(columns)}) ${operator} (${sql.list(values)})` : sql`TRUE`
    const starting = this.#end
    const ending = starting.then(async (start) => {
      if (start === null) return null
      const last = await db.maybeOne<{ qbe_key: string[] }>(sql`
        SELECT ARRAY[${sql.list(key.map((column) => sql`${column}::text`))}] AS qbe_key FROM ${table}
        WHERE ${bound(sql`>`, start)(key)} AND ROW(${sql.list(key)}) IS NOT NULL
        ORDER BY ${sql.list(key)} OFFSET ${size - 1} LIMIT 1`)
      return last?.qbe_key ?? null
    })
    this.#end = ending
    const [start, end] = await Promise.all([starting, ending])
    if (start === null) return undefined
    return {
      size,
      holds: (columns) => sql.all(bound(sql`>`, start)(columns), bound(sql`<=`, end)(columns)),
    }
  }

  stop(): void {
    this.#end = Promise.resolve(null)
  }
}
