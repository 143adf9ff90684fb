import { defineConfig } from 'tsdown'
import { writeStylesheet } from './packages/react/stylesheet.js'

// npm cannot install a subfolder of a repository, so this builds all five packages as one.
export default defineConfig({
  entry: ['packages/*/src/index.ts', 'packages/server/src/cli/main.ts'],
  root: 'packages',
  platform: 'neutral',
  deps: { neverBundle: /^node:/ },
  inputOptions: { resolve: { mainFields: ['module', 'main'] } },
  fixedExtension: false,
  dts: { oxc: true },
  unbundle: true,
  outputOptions: {
    banner: ({ name }) => (/^react\/.*(?<!\.d)$/.test(name) ? "'use client'" : ''),
  },
  hooks: { 'build:done': () => writeStylesheet('dist/styles.css') },
})
