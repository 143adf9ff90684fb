import { defineConfig } from 'vitest/config'
import library from '../vitest.config.ts'
import { binDir } from './support/debian.ts'

process.env.TEST_BIN_DIR = binDir

/** The packages' own tests again, and those of this folder, on Debian's PostgreSQL. */
export default defineConfig({
  ...library,
  test: { ...library.test, include: ['deployment/*.test.ts', 'packages/*/src/**/*.test.{ts,tsx}'] },
})
