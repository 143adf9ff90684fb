import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: 'src/index.ts',
  platform: 'neutral',
  fixedExtension: false,
  dts: true,
  // Folds constants, which an app's bundler leaves apart. Names, comments and lines stay.
  minify: { compress: { joinVars: false, sequences: false }, mangle: false, codegen: false },
})
