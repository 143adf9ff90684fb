import { defineConfig } from 'vitest/config'
import library from '../vitest.config.ts'

/** The set-ups again on the PostgreSQL of `npm test`, which comes without pg_dump and pg_basebackup. */
export default defineConfig({
  ...library,
  test: { ...library.test, include: ['deployment/{managed,pgbouncer,shards}.test.ts'] },
})
