import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { install } from './lib/install.js'
import { root, run } from './lib/run.js'

const folder = join(root, 'tarballs')
const STAGE = '.cache/pack'

/**
 * pnpm looks for a tarball's dependencies on the registry, where ours are not. As peers, it takes
 * them from the tarballs that are installed beside it.
 */
function withOursAsPeers({ dependencies = {}, peerDependencies, ...manifest }) {
  const pick = (isOurs) =>
    Object.fromEntries(
      Object.entries(dependencies).filter(([name]) => name.startsWith('@qbe-kit/') === isOurs),
    )
  return {
    ...manifest,
    dependencies: pick(false),
    peerDependencies: { ...pick(true), ...peerDependencies },
  }
}

function stage(name) {
  const [from, to] = [join(root, 'packages', name), join(root, STAGE, name)]
  const manifest = JSON.parse(readFileSync(join(from, 'package.json'), 'utf8'))
  for (const file of [...manifest.files, 'README.md', 'LICENSE']) {
    cpSync(join(from, file), join(to, file), { recursive: true })
  }
  writeFileSync(join(to, 'package.json'), JSON.stringify(withOursAsPeers(manifest), null, 2))
  return `./${STAGE}/${name}`
}

await install()
await run(['turbo', 'run', 'build', '--filter=./packages/*'], { quiet: true })
for (const old of [folder, join(root, STAGE)]) rmSync(old, { recursive: true, force: true })
mkdirSync(folder)
const staged = readdirSync(join(root, 'packages')).map(stage)
await run(['npm', 'pack', ...staged, '--pack-destination=tarballs'], { quiet: true })
for (const name of readdirSync(folder)) console.log(join(folder, name))
