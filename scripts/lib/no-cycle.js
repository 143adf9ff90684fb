import { existsSync, readFileSync } from 'node:fs'
import { dirname, relative, resolve } from 'node:path'
import ts from 'typescript'

const importsByFile = new Map()

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, 'utf8') : '')
    const local = importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    importsByFile.set(
      file,
      local.map(({ fileName }) => resolve(dirname(file), fileName)),
    )
  }
  return importsByFile.get(file)
}

/** The shortest chain of imports from one file to another. */
function chain(from, to) {
  const reached = new Map([[from, [from]]])
  for (const [file, path] of reached) {
    if (file === to) return path
    for (const next of importsOf(file)) if (!reached.has(next)) reached.set(next, [...path, next])
  }
  return undefined
}

/** Refuses an import cycle. Unlike eslint-plugin-import's rule, it counts imports of types. */
export const noCycle = {
  meta: { type: 'problem', messages: { cycle: 'This import leads back here: {{files}}.' } },
  create(context) {
    const folder = dirname(context.filename)
    // An editor lints a file again after each change.
    importsByFile.delete(context.filename)
    function check({ source }) {
      if (!source?.value.startsWith('.')) return
      const cycle = chain(resolve(folder, source.value), context.filename)
      const files = cycle?.map((file) => relative(folder, file)).join(' -> ')
      if (files) context.report({ node: source, messageId: 'cycle', data: { files } })
    }
    return { ImportDeclaration: check, ExportNamedDeclaration: check, ExportAllDeclaration: check }
  },
}
