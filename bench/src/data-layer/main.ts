import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { createTestDatabase, startPostgres } from '@qbe-kit/dev'
import { createDatabase, rows } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { benchmarkCopy } from './copy.ts'
import { benchmarkQuery } from './query.ts'
import { CREATE_TABLE } from './sample.ts'
import { benchmarkStream } from './stream.ts'

const { values } = parseArgs({
  options: {
    rows: { type: 'string', default: '1000000' },
    rounds: { type: 'string', default: '5' },
  },
})

function positive(name: keyof typeof values): number {
  if (/^[1-9]\d*$/.test(values[name])) return Number(values[name])
  console.error(`--${name} takes a positive whole number; got "${values[name]}".`)
  process.exit(2)
}

const [count, rounds] = [positive('rows'), positive('rounds')]
const server = await startPostgres()
const { url } = await createTestDatabase(server.url)
const db = createDatabase(url)
try {
  const version = String(await db.one(sql`SHOW server_version`, { row: rows.scalar }))
  console.log(
    `${count} rows, median of ${rounds}; PostgreSQL ${version}, Node ${process.version}, ${cpus().length} cores`,
  )
  await db.execute(CREATE_TABLE)
  await benchmarkCopy(db, count, rounds)
  await db.execute(sql`ALTER TABLE sample ADD PRIMARY KEY (id)`)
  await benchmarkStream(url, count)
  await benchmarkQuery(db, count)
} finally {
  await db.close()
  await server.stop()
}
