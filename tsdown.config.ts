import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { defineConfig } from 'tsdown'
import { writeStylesheet } from './packages/react/stylesheet.js'

/** The licences of the packages whose code is in `dist/vendor`. */
function writeLicences(): void {
  const names = readdirSync('dist/vendor').flatMap((name) =>
    name.startsWith('@') ? readdirSync(`dist/vendor/${name}`).map((one) => `${name}/${one}`) : name,
  )
  for (const name of names) {
    const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[cs]e/i.test(one))
    writeFileSync(`dist/vendor/${name}/LICENSE`, readFileSync(`node_modules/${name}/${file}`))
  }
}

// npm cannot install a subfolder of a repository, so this builds all five packages as one.
// It takes in downshift, whose peer dependency would bring React to every server.
export default defineConfig({
  entry: ['packages/*/src/index.ts', 'packages/server/src/cli/main.ts'],
  root: 'packages',
  platform: 'neutral',
  deps: { neverBundle: /^node:/, onlyBundle: false },
  inputOptions: { resolve: { mainFields: ['module', 'main'] } },
  fixedExtension: false,
  dts: true,
  unbundle: true,
  outputOptions: {
    entryFileNames: ({ name }) => `${name.replaceAll('node_modules', 'vendor')}.js`,
    banner: ({ name }) => (/^react\/.*(?<!\.d)$/.test(name) ? "'use client'" : ''),
  },
  hooks: {
    'build:done'() {
      writeStylesheet('dist/styles.css')
      writeLicences()
    },
  },
})
