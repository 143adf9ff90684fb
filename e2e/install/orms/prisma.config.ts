import { PrismaPg } from '@prisma/adapter-pg'
import 'dotenv/config'
import pg from 'pg'
import { defineConfig } from 'prisma/config'

// Through an adapter, the engine can read neither the catalog's `"char"` and `name` columns nor
// PostgreSQL 18's NOT NULL constraints. Neither bears on indexes or generated columns.
const AS_TEXT = { 18: 25, 19: 25, 1002: 1009, 1003: 1009 }
const { query } = pg.Pool.prototype
pg.Pool.prototype.query = async function (config, values) {
  const text = config.text.replace("contype NOT IN ('p',", "contype NOT IN ('n', 'p',")
  const result = await query.call(this, { ...config, text }, values)
  for (const field of result.fields ?? []) {
    field.dataTypeID = AS_TEXT[field.dataTypeID] ?? field.dataTypeID
  }
  return result
}

// After a push, the engine's spent time limit would keep the process alive for a minute.
const { setTimeout } = globalThis
globalThis.setTimeout = (work, ms, ...args) => {
  const timer = setTimeout(work, ms, ...args)
  return ms >= 30_000 ? timer.unref() : timer
}

// The WebAssembly schema engine, since the native one is a download from outside npm.
export default defineConfig({
  experimental: { adapter: true },
  engine: 'js',
  schema: 'schema.prisma',
  adapter: async () =>
    new PrismaPg({ connectionString: process.env.DATABASE_URL, allowExitOnIdle: true }),
})
