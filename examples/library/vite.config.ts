import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [react()],
  // Load these from node_modules, as an app outside this repository would.
  ssr: { external: true },
})
