import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'

const root = fileURLToPath(new URL('../../../../..', import.meta.url))
const bin = join(root, 'packages/server/bin/qbe.js')

/** A folder for registry modules, inside the checkout so that their imports resolve. */
export function openProject(url) {
  mkdirSync(join(root, '.cache'), { recursive: true })
  const folder = mkdtempSync(join(root, '.cache', 'cli-'))
  afterAll(() => rmSync(folder, { recursive: true }))

  function write(name, text) {
    writeFileSync(join(folder, name), text)
    return join(folder, name)
  }
  const execute = (args, env = {}) =>
    new Promise((resolve) => {
      const options = { cwd: folder, env: { PATH: process.env.PATH, DATABASE_URL: url, ...env } }
      execFile(process.execPath, args, options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr }),
      )
    })
  return {
    write,
    folder,
    qbe: (args, env) => execute([bin, ...args], env),
    writeRegistry: (name, table, helpers) =>
      write(
        name,
        `import * as core from '@qbe-kit/core'
        import { sql } from '@qbe-kit/sql'
        const { defineHelper, fulltext, scalar } = core
        export const ${table} = core.defineQbe({ table: '${table}', key: 'id', document: 'state', helpers: { ${helpers} } })`,
      ),
    typeCheck(files) {
      const config = { extends: '../../tsconfig.base.json', include: files, exclude: [] }
      return execute([
        join(root, 'node_modules/typescript/bin/tsc'),
        '-p',
        write('tsconfig.json', JSON.stringify(config)),
      ])
    },
  }
}
