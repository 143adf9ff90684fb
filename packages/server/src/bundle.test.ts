import { fileURLToPath } from 'node:url'
import { build } from 'vite'
import { expect, it } from 'vitest'

const index = fileURLToPath(new URL('index.ts', import.meta.url))

/** This package's files that end up in the bundle of a program which uses these exports. */
async function bundled(names) {
  const program = {
    name: 'program',
    resolveId: (id) => (id.endsWith('the-program') ? '\0program' : undefined),
    load: (id) =>
      id === '\0program' ? `export { ${names.join()} } from ${JSON.stringify(index)}` : undefined,
  }
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [program],
    build: {
      ssr: true,
      write: false,
      rolldownOptions: { input: 'the-program', external: /^@qbe-kit\// },
    },
  })
  return Object.entries(output[0].modules)
    .filter(([, { renderedLength }]) => renderedLength > 0)
    .map(([id]) => id.split('/server/src/')[1] ?? '')
}
const forSchemas = (files) => files.filter((file) => /^(schema|cli)\//.test(file))

it('a server that only searches bundles nothing of the schema tools or the command', async () => {
  const files = await bundled(['createSearch', 'searchProcedures', 'createExportHandler'])
  expect(files.length).toBeGreaterThan(20)
  expect(forSchemas(files)).toEqual([])
  expect(forSchemas(await bundled(['applyRegistry']))).toContain('schema/apply/indexes.ts')
})
