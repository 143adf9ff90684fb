import { defineConfig } from 'tsdown'

const shared = { entry: 'src/index.ts', platform: 'neutral', fixedExtension: false } as const

export default defineConfig([
  {
    ...shared,
    dts: false,
    // A file for each module lets a bundler drop the helpers that a registry does not use.
    unbundle: true,
    // Folds constants, which an app's bundler leaves apart. Names, comments and lines stay.
    minify: { compress: { joinVars: false, sequences: false }, mangle: false, codegen: false },
  },
  { ...shared, dts: { emitDtsOnly: true } },
])
