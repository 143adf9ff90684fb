import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (folder: string, file = 'index'): string =>
  fileURLToPath(new URL(`${folder}/src/${file}.ts`, import.meta.url))

export default defineConfig({
  resolve: {
    // Tests run on the sources, so they need no build.
    alias: [
      { find: /^@qbe-kit\/dev$/, replacement: source('tools/dev') },
      { find: '@qbe-kit/dev/testing', replacement: source('tools/dev', 'testing/index') },
      { find: /^@qbe-kit\/(\w+)$/, replacement: source('packages/$1') },
    ],
  },
  test: {
    include: ['{packages,apps,examples,tools}/*/src/**/*.test.{ts,tsx}', 'contract/**/*.test.ts'],
    globalSetup: 'tools/dev/src/vitest-setup.ts',
    // The default spares a core, which on two leaves one worker, mostly waiting for PostgreSQL.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
})
