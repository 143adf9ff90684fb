import { readFileSync, writeFileSync } from 'node:fs'

const read = (path) => readFileSync(new URL(`src/${path}`, import.meta.url), 'utf8')

/** The styles as one file, so that they also work from a `<link>`. */
export function stylesheet() {
  return read('styles.css').replace(/@import '(.+)'(?: layer\((.+)\))?;/g, (_, path, layer) =>
    layer ? `@layer ${layer} {\n${read(path)}}` : read(path),
  )
}

export function writeStylesheet(file) {
  writeFileSync(file, stylesheet())
}
