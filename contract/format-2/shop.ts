import {
  contains,
  defineQbe,
  prefix,
  reference,
  scalar,
  textArray,
  textSearch,
} from '@qbe-kit/core'

// The fixtures of format 2 were made from this registry and these rows, so neither may change.

/** Each helper and option that format 2 added. */
export const shop = defineQbe({
  table: 'products',
  key: 'id',
  helpers: {
    text: textSearch({ A: 'name', B: 'labels', C: "details->'colour'", D: 'about' }, 'english', {
      stored: true,
    }),
    quick: textSearch({ A: 'name', D: 'about' }, 'english', { references: ['maker'] }),
    unstemmed: textSearch('name', 'simple'),
    maker: reference('maker_id', { table: 'makers', key: 'id', text: 'name', type: 'int' }),
    country: reference('maker_id', {
      through: { table: 'makers', from: 'id', to: 'country_code' },
      many: false,
      table: 'countries',
      key: 'code',
      text: 'name',
      naturalOrder: true,
    }),
    shelves: reference('id', {
      through: { table: 'product_shelves', from: 'product_id', to: 'shelf_id' },
      table: 'shelves',
      key: 'id',
      text: 'name',
    }),
    name: scalar('name', { naturalOrder: true, suggest: true }),
    code: prefix('code', { ignoreCase: true, suggest: true }),
    part: contains(['name', 'code']),
    labels: textArray('labels', { suggest: true }),
    sizes: textArray('sizes', { type: 'int' }),
    added: scalar('added', { type: 'timestamptz' }),
  },
})

export const ROWS = [
  `INSERT INTO countries VALUES ('no', 'Norway'), ('pe', 'Peru')`,
  `INSERT INTO makers VALUES (1, 'Reedworks', 'pe'), (2, 'Fjord & Fen', 'no'), (3, 'Alder', NULL)`,
  `INSERT INTO shelves VALUES (1, 'Ponds'), (2, 'Gifts')`,
  `INSERT INTO products (id, name, about, code, labels, sizes, details, added, maker_id)
   SELECT id, (ARRAY['Net', 'lamp', 'Pond pump'])[1 + id % 3] || ' ' || id % 101,
     repeat('For a pond. ', 1 + id % 7) || repeat('Made to last ' || id || ' days. ', id % 5),
     'Sku-' || id, ARRAY['garden'], ARRAY[id % 4], '{"colour": "green"}',
     timestamptz '2024-06-01 00:00Z' - make_interval(hours => id), nullif(id % 4, 0)
   FROM generate_series(1, 900) AS id`,
  `INSERT INTO product_shelves SELECT id, 1 + id % 2 FROM products`,
  'ANALYZE',
]
