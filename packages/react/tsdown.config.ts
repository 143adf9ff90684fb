import { readFileSync, writeFileSync } from 'node:fs'
import { defineConfig } from 'tsdown'

const read = (path: string): string => readFileSync(new URL(`src/${path}`, import.meta.url), 'utf8')

/** One file, so that it also works from a `<link>`. */
function writeStylesheet(): void {
  const css = read('styles.css').replace(/@import '(.+)';/g, (_, path: string) => read(path))
  writeFileSync(new URL('dist/styles.css', import.meta.url), css)
}

export default defineConfig({
  entry: 'src/index.ts',
  platform: 'neutral',
  fixedExtension: false,
  dts: true,
  // A file for each module lets a bundler drop the search page from an app that has only the form.
  unbundle: true,
  banner: { js: "'use client'" },
  hooks: { 'build:done': writeStylesheet },
})
