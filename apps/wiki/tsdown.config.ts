import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: { serve: 'src/serve.ts', import: 'src/import.ts' },
  platform: 'node',
  fixedExtension: false,
  dts: false,
  // dist/client is Vite's.
  clean: ['dist/*.js'],
})
