import { readFileSync, writeFileSync } from 'node:fs'

const read = (path) => readFileSync(new URL(`src/${path}`, import.meta.url), 'utf8')

/** Writes the styles as one file, so that they also work from a `<link>`. */
export function writeStylesheet(file) {
  writeFileSync(
    file,
    read('styles.css').replace(/@import '(.+)';/g, (_, path) => read(path)),
  )
}
