import { sql, type Fragment } from '@qbe-kit/sql'
import type { CallOptions } from '../options.ts'
import { rows, validate, type ObjectRow, type RowFactory } from '../rows/factories.ts'
import { toQueryable, type QueryableSource as Db } from '../to-queryable.ts'
import type { Columns, KeyNames, Row } from './column-types.ts'
import { deleteMany, getMany, insertMany, updateMany, upsertMany } from './many-rows.ts'
import { listOf, Model } from './model.ts'
import { createTable, insert, remove, select, update, upsert } from './one-row.ts'
import type { Table, TableDefinition, TableStatements } from './table.ts'

/** Object rows, with the columns that have a schema passed through it. */
function rowFactory(model: Model): RowFactory<ObjectRow> {
  const checked = model.columns.flatMap(({ name, schema }) => (schema ? [{ name, schema }] : []))
  const check = (row: ObjectRow, from: number): ObjectRow | Promise<ObjectRow> => {
    const column = checked[from]
    if (!column) return row
    const { name, schema } = column
    const store = (value: unknown): ObjectRow | Promise<ObjectRow> => {
      row[name] = value
      return check(row, from + 1)
    }
    const value = row[name] === null ? null : validate(schema, row[name], name)
    return value instanceof Promise ? value.then(store) : store(value)
  }
  return {
    forColumns(columns) {
      const build = rows.object.forColumns(columns)
      return (values) => check(build(values) as ObjectRow, 0)
    },
  }
}

function statementsOf<C, K>(model: Model): TableStatements<C, K> {
  return {
    createTable: () => createTable(model),
    select: (filter, options) => select(model, filter, options),
    get: (key) => select(model, model.keyOf(key)),
    insert: (row) => insert(model, row),
    upsert: (row) => upsert(model, row),
    update: (filter, changes) => update(model, filter, changes),
    delete: (filter) => remove(model, filter),
    getMany: (keys) => getMany(model, keys),
    insertMany: (many) => insertMany(model, many),
    upsertMany: (many) => upsertMany(model, many),
    updateMany: (many) => updateMany(model, many),
    deleteMany: (keys) => deleteMany(model, keys),
  }
}

/**
 * Describes a table once, and gives its statements as fragments and as typed calls.
 *
 * @example
 * ```ts
 * import { createDatabase, defineTable } from '@qbe-kit/pg'
 *
 * const animals = defineTable({
 *   table: 'animals',
 *   key: 'id',
 *   columns: { id: 'serial', name: 'text', title: { type: 'text', nullable: true } },
 * })
 * await animals.insert(createDatabase(), { name: 'Newt' }) // { id: 1, name: 'Newt', title: null }
 * animals.sql.delete({ id: 1 }) // DELETE FROM "animals" WHERE ("id" = $1)
 * ```
 */
export function defineTable<const C extends Columns, const K extends KeyNames<C>>(
  definition: TableDefinition<C, K>,
): Table<C, K> {
  const model = new Model(definition)
  const statements = statementsOf<C, K>(model)
  const columns = listOf(model.columns)
  const row = rowFactory(model) as RowFactory<Row<C>>

  const all = (db: Db, fragment: Fragment, options?: CallOptions): Promise<Row<C>[]> =>
    toQueryable(db).query(fragment, { ...options, row })
  const returning = (db: Db, fragment: Fragment, options?: CallOptions): Promise<Row<C>> =>
    toQueryable(db).one(sql`${fragment} RETURNING ${columns}`, { ...options, row })
  const count = (db: Db, fragment: Fragment, options?: CallOptions): Promise<number> =>
    toQueryable(db).execute(fragment, options)

  // Each is async, so that a refused argument rejects like any other failure.
  return {
    sql: statements,
    identifier: model.identifier,
    columns,
    row,
    async createTable(db, options) {
      await count(db, statements.createTable(), options)
    },
    select: async (db, filter, options) => all(db, statements.select(filter, options), options),
    get: async (db, key, options) => (await all(db, statements.get(key), options))[0],
    insert: async (db, one, options) => returning(db, statements.insert(one), options),
    upsert: async (db, one, options) => returning(db, statements.upsert(one), options),
    update: async (db, filter, to, options) => count(db, statements.update(filter, to), options),
    delete: async (db, filter, options) => count(db, statements.delete(filter), options),
    getMany: async (db, keys, options) => all(db, statements.getMany(keys), options),
    insertMany: async (db, many, options) => count(db, statements.insertMany(many), options),
    upsertMany: async (db, many, options) => count(db, statements.upsertMany(many), options),
    updateMany: async (db, many, options) => count(db, statements.updateMany(many), options),
    deleteMany: async (db, keys, options) => count(db, statements.deleteMany(keys), options),
  }
}
