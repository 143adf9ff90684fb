import { defineQbe, reference, type Qbe } from '@qbe-kit/core'
import { createDatabase } from '@qbe-kit/pg'
import { applyRegistry } from '@qbe-kit/server'
import { sql, type Fragment } from '@qbe-kit/sql'
import type pg from 'pg'
import { hasTable } from '../common/postgres.ts'
import { skewed } from './data.ts'

const REFERENCED = 10_000

const helpers: Parameters<typeof defineQbe>[0]['helpers'] = {
  maker: reference('maker_id', { table: 'makers', key: 'id', text: 'name', type: 'int' }),
  tags: reference('id', {
    through: { table: 'product_tags', from: 'product_id', to: 'tag_id' },
    table: 'tags',
    key: 'id',
    text: 'name',
    type: 'int',
  }),
}
export const products: Qbe = defineQbe({ table: 'products', key: 'id', helpers })

const named = (table: Fragment): Fragment[] => [
  sql`CREATE TABLE ${table} (id int PRIMARY KEY, name text NOT NULL)`,
  sql`INSERT INTO ${table} SELECT id, md5(id::text) FROM generate_series(0, ${REFERENCED - 1}::int) AS id`,
  sql`CREATE INDEX ON ${table} (name, id)`,
]

/** Each product has one maker and up to three tags, all as skewed as real ones. */
export async function loadProducts(pool: pg.Pool, rows: number): Promise<void> {
  const ids = sql`generate_series(1, ${rows}::int) AS id`
  const statements = [
    ...named(sql`makers`),
    ...named(sql`tags`),
    sql`CREATE TABLE products (id int PRIMARY KEY, maker_id int NOT NULL, state jsonb NOT NULL)`,
    sql`INSERT INTO products SELECT id, ${skewed(REFERENCED, sql`1`)},
        jsonb_build_object('title', 'Product ' || id, 'about', repeat(md5(id::text), 4))
      FROM ${ids}`,
    sql`CREATE TABLE product_tags (product_id int, tag_id int, PRIMARY KEY (product_id, tag_id))`,
    sql`INSERT INTO product_tags SELECT DISTINCT id, ${skewed(REFERENCED, sql`10 + n`)}
      FROM ${ids}, generate_series(1, 1 + id % 3) AS n ORDER BY 1, 2`,
  ]
  if (!(await hasTable(pool, 'products'))) {
    console.error(`Loading ${rows} products…`)
    await createDatabase(pool).transaction(async (db) => {
      for (const statement of statements) await db.execute(statement)
    })
  }
  if ((await applyRegistry(pool, products)).changes.length > 0)
    await pool.query('VACUUM ANALYZE makers, tags, products, product_tags')
}
