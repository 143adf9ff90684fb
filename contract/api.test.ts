import { readdirSync, readFileSync } from 'node:fs'
import ts from 'typescript'
import { expect, it } from 'vitest'

const manifestOf = (path) =>
  JSON.parse(readFileSync(new URL(`../${path}package.json`, import.meta.url), 'utf8'))
const PACKAGES = ['sql', 'core', 'pg', 'server', 'react']

/** The built declarations without their comments: the exports, and every type that they use. */
function declarationsOf(name) {
  const dist = new URL(`../packages/${name}/dist/`, import.meta.url)
  const printer = ts.createPrinter({ removeComments: true })
  return readdirSync(dist, { recursive: true })
    .filter((file) => file.endsWith('.d.ts') && file !== 'cli.d.ts')
    .sort()
    .map((file) =>
      ts.createSourceFile(file, readFileSync(new URL(file, dist), 'utf8'), ts.ScriptTarget.Latest),
    )
    .flatMap((source) =>
      source.statements
        .filter((statement) => !ts.isImportDeclaration(statement))
        .filter(
          (statement) => source.fileName === 'index.d.ts' || !ts.isExportDeclaration(statement),
        )
        .map((statement) => `${printer.printNode(ts.EmitHint.Unspecified, statement, source)}\n`),
    )
    .join('')
}

it.each(PACKAGES)('@qbe-kit/%s has the public types on record', async (name) => {
  await expect(declarationsOf(name)).toMatchFileSnapshot(`api/${name}.txt`)
})

it.each(['dependencies', 'peerDependencies'])(
  'the one-package build has the %s of the five',
  (kind) => {
    const entries = PACKAGES.flatMap((name) =>
      Object.entries(manifestOf(`packages/${name}/`)[kind] ?? {}),
    )
    const external = entries.filter(([name]) => !name.startsWith('@qbe-kit/'))
    expect(manifestOf('')[kind]).toEqual(Object.fromEntries(external))
  },
)
