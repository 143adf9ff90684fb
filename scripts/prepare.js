// npm runs this when it installs the repository as a dependency, and after any `npm install` here.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { root, run } from './lib/run.js'

// With --omit=dev there is nothing to build with.
if (existsSync(join(root, 'node_modules', 'tsdown'))) await run(['tsdown'], { quiet: true })
