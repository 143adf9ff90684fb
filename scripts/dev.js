import { followNpm } from './lib/follow-npm.js'
import { install } from './lib/install.js'
import { run } from './lib/run.js'

followNpm()
await install()
await run([process.execPath, '--import=tsx', 'apps/wiki/src/dev/main.ts'])
