import { gzipSync } from 'node:zlib'
import { build } from 'vite'
import { figure, report } from '../common/report.ts'

const ENTRY = 'entry.js'

/** Gzipped kilobytes that each component must stay under. */
export const BUDGETS = { QbeForm: 48, QbeSearch: 70 }

/** What a page gains from the component and a registry with six kinds of helper. */
export async function gzippedSize(component: string): Promise<number> {
  const code = `
    import { defineQbe, fulltext, match, prefix, scalar, sqlHelper, textArray } from '@qbe-kit/core'
    import { ${component} } from '@qbe-kit/react'
    import { sql } from '@qbe-kit/sql'
    const helpers = {
      text: fulltext('body', 'english', { snippet: true }),
      stars: scalar('stars', { type: 'int' }),
      status: match('status', { facet: true }),
      keywords: textArray('keywords', { facet: true }),
      path: prefix('path', { delimiter: '/' }),
      shorter: sqlHelper((n) => sql\`length(body) < \${n}\`, { type: 'int' }),
    }
    globalThis.page = [${component}, defineQbe({ table: 'pages', key: 'id', document: 'state', helpers })]`
  const id = `${import.meta.dirname}/${ENTRY}`
  const built = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [
      {
        name: 'entry',
        resolveId: (source) => (source === id ? id : null),
        load: (source) => (source === id ? code : null),
      },
    ],
    build: {
      write: false,
      rolldownOptions: { input: id, external: /^(react|react-dom|@trpc|@tanstack)(\/|$)/ },
    },
  })
  const chunks = 'output' in built ? built.output.filter((file) => file.type === 'chunk') : []
  if (chunks.length === 0) throw new Error('The bundle is empty.')
  return chunks.reduce((sum, chunk) => sum + gzipSync(chunk.code).length, 0) / 1000
}

export async function measureBundles(): Promise<void> {
  for (const [component, target] of Object.entries(BUDGETS)) {
    const size = await gzippedSize(component)
    const ours = `${figure(size)} kB`
    report({
      measure: `\`<${component}>\` with a registry, gzipped`,
      ours,
      against: '',
      result: ours,
      target: `${target} kB`,
      isMet: size < target,
    })
  }
}
