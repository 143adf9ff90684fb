import { buildWiki } from './lib/build-wiki.js'
import { followNpm } from './lib/follow-npm.js'
import { install } from './lib/install.js'

followNpm()
await install()
await buildWiki()
await import('../apps/wiki/dist/import.js')
