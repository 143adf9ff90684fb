// Streams the table in a process of its own, whose memory the other benchmarks have not touched.
import assert from 'node:assert/strict'
import { createDatabase } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { timed } from './measure.ts'
import { sampleRow } from './sample.ts'

const db = createDatabase()
await db.health()
const before = process.memoryUsage.rss()
let peak = before
let count = 0
const ms = await timed(async () => {
  for await (const row of db.stream(sql`SELECT * FROM sample ORDER BY id`)) {
    assert.equal(row.id, ++count)
    if (count % 1000 !== 0) continue
    assert.deepEqual(Object.values(row), sampleRow(count))
    peak = Math.max(peak, process.memoryUsage.rss())
  }
})
await db.close()
console.log(JSON.stringify({ count, ms, growth: peak - before }))
