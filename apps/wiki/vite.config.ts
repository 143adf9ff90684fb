import react from '@vitejs/plugin-react'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vite'

const packages = fileURLToPath(new URL('../../packages', import.meta.url))

// In development the packages are read from their sources, so an edit to any of them reloads.
const sources = [
  { find: /^@qbe-kit\/(\w+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@qbe-kit\/(\w+)\/(.+\.css)$/, replacement: `${packages}/$1/src/$2` },
]

export default defineConfig(({ command }) => ({
  plugins: [react()],
  resolve: { alias: command === 'serve' ? sources : [] },
  build: { outDir: 'dist/client' },
}))
