import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

const root = join(import.meta.dirname, '../../../..')

/** Imports a named example of the manual, so that what is tested is what people copy. */
export function importExample(page, name) {
  const blocks = readFileSync(join(root, page), 'utf8').split(/^```\w*\n/m)
  const code = blocks.find((block) => block.startsWith(`// ${name}\n`))
  const folder = join(root, '.cache/recipes', page)
  mkdirSync(folder, { recursive: true })
  writeFileSync(join(folder, name), code)
  return import(/* @vite-ignore */ join(folder, name))
}
