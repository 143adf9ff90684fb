#!/usr/bin/env node
import { existsSync } from 'node:fs'

// In a checkout, `npx qbe` comes here too, and takes the workspace's build.
const inCheckout = new URL('../packages/server/dist/cli.js', import.meta.url)
await import(existsSync(inCheckout) ? inCheckout.href : '../dist/server/src/cli/main.js')
