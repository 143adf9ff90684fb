import { buildWiki } from './lib/build-wiki.js'
import { install } from './lib/install.js'
import { run } from './lib/run.js'

const [name, ...args] = process.argv.slice(2)

await install()
await buildWiki()
await run(['tsx', '--tsconfig=bench/tsconfig.json', `bench/src/${name}/main.ts`, ...args])
