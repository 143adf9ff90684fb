import { mkdirSync, readdirSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { install } from './lib/install.js'
import { root, run } from './lib/run.js'

const folder = join(root, 'tarballs')

await install()
await run(['turbo', 'run', 'build', '--filter=./packages/*'], { quiet: true })
rmSync(folder, { recursive: true, force: true })
mkdirSync(folder)
await run(['npm', 'pack', '--workspace=packages', '--pack-destination=tarballs'], { quiet: true })
for (const name of readdirSync(folder)) console.log(join(folder, name))
