import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { BaseSequencer, type TestSpecification } from 'vitest/node'

const source = (folder: string, file = 'index'): string =>
  fileURLToPath(new URL(`${folder}/src/${file}.ts`, import.meta.url))

/** A worker is kept only from one file to the next of the same environment, so jsdom's go last. */
class ByEnvironment extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const place = ({ moduleId }: TestSpecification): number => Number(moduleId.endsWith('.tsx'))
    return (await super.sort(files)).sort((a, b) => place(a) - place(b))
  }
}

export default defineConfig({
  resolve: {
    // Tests import the sources. Only those that start a command or read the types need a build.
    alias: [
      { find: /^@qbe-kit\/dev$/, replacement: source('tools/dev') },
      { find: '@qbe-kit/dev/testing', replacement: source('tools/dev', 'testing/index') },
      { find: /^@qbe-kit\/(\w+)$/, replacement: source('packages/$1') },
    ],
  },
  test: {
    include: [
      '{packages,apps,examples,tools}/*/src/**/*.test.{ts,tsx}',
      '{contract,bench/src}/**/*.test.ts',
    ],
    globalSetup: 'tools/dev/src/vitest-setup.ts',
    // Loading the modules anew for each file takes longer than most files' tests.
    isolate: false,
    sequence: { sequencer: ByEnvironment },
    setupFiles: 'tools/dev/src/vitest-each-file.ts',
    // The default spares a core, which on two leaves one worker, mostly waiting for PostgreSQL.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
})
