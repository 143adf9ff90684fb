import { defineConfig } from 'tsdown'

export default defineConfig({
  entry: { index: 'src/index.ts', watchdog: 'src/postgres/watchdog.ts' },
  platform: 'node',
  fixedExtension: false,
  dts: false,
})
