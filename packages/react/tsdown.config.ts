import { defineConfig } from 'tsdown'
import { writeStylesheet } from './stylesheet.js'

export default defineConfig({
  entry: 'src/index.ts',
  platform: 'neutral',
  fixedExtension: false,
  dts: true,
  // A file for each module lets a bundler drop the search page from an app that has only the form.
  unbundle: true,
  // Folds constants, which an app's bundler leaves apart. Names, comments and lines stay.
  minify: { compress: { joinVars: false, sequences: false }, mangle: false, codegen: false },
  banner: { js: "'use client'" },
  hooks: { 'build:done': () => writeStylesheet('dist/styles.css') },
})
