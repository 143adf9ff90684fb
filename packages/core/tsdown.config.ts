import { defineConfig } from 'tsdown'

const shared = { entry: 'src/index.ts', platform: 'neutral', fixedExtension: false } as const

export default defineConfig([
  // A file for each module lets a bundler drop the helpers that a registry does not use.
  { ...shared, dts: false, unbundle: true },
  { ...shared, dts: { emitDtsOnly: true } },
])
