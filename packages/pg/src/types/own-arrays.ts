import type pg from 'pg'
import type { Source } from '../connection/lease.ts'
import { run } from '../statements/send.ts'

const FIRST_OWN_OID = 16_384

// Arrays of enums, domains and extensions' types. One of a composite needs `registerType`.
const ARRAYS = `
  SELECT list.oid, coalesce(nullif(item.typbasetype, 0), item.oid)
  FROM pg_catalog.pg_type item JOIN pg_catalog.pg_type list ON list.oid = item.typarray
  WHERE item.oid >= ${FIRST_OWN_OID} AND item.typtype IN ('e', 'd', 'b') AND item.typdelim = ','`

/** The array types that a database has beside the built-in ones, read when they are first met. */
export class OwnArrays {
  /** The type of each array's items. */
  readonly itemsOf: Map<number, number> = new Map()
  readonly #met = new Set<number>()

  async meet(fields: readonly pg.FieldDef[], source: Source, signal?: AbortSignal): Promise<void> {
    if (fields.every(({ dataTypeID: oid }) => oid < FIRST_OWN_OID || this.#met.has(oid))) return
    await this.read(source, signal)
    for (const { dataTypeID } of fields) this.#met.add(dataTypeID)
  }

  async read(source: Source, signal?: AbortSignal): Promise<void> {
    const { rows } = await run(source, { text: ARRAYS, values: [] }, signal)
    for (const [list, item] of rows) this.itemsOf.set(Number(list), Number(item))
  }
}
