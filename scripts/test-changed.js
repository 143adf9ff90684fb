import { execFileSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { install } from './lib/install.js'
import { root, run } from './lib/run.js'

const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8' }).split('\0')
const since = process.argv[2] ?? 'HEAD'
const changed = [
  ...git('diff', '-z', '--name-only', '--diff-filter=d', since),
  ...git('ls-files', '-z', '--others', '--exclude-standard'),
].filter(Boolean)
const code = changed.filter((file) => /\.(tsx?|m?js)$/.test(file))

/**
 * Nearly every test imports a package's index, so following imports would run them all. This takes
 * the test of the file's own name, or else those in the nearest folder that has any.
 */
function testsOf(file) {
  if (/\.test\.tsx?$/.test(file)) return [file]
  const own = file.replace(/\.(tsx?)$/, '.test.$1')
  if (own !== file && existsSync(join(root, own))) return [own]
  for (let folder = dirname(file); folder.includes('/src'); folder = dirname(folder)) {
    const tests = git('ls-files', '-z', `:(glob)${folder}/*.test.ts*`).filter(Boolean)
    if (tests.length > 0 || basename(folder) === 'src') return tests
  }
  return []
}

await install()
const tests = [...new Set(code.flatMap(testsOf))]
if (changed.length === 0) console.log(`Nothing has changed since ${since}.`)
await run(['oxfmt', '--check'], { quiet: true })
// These start a built command, or read the built packages.
if (tests.some((file) => /^(contract|bench)\/|\/cli\/|\/src\/(serve|import)\.test/.test(file)))
  await run(['turbo', 'run', 'build'])
await Promise.all([
  code.length > 0 && run(['eslint', '--no-warn-ignored', ...code], { quiet: true }),
  tests.length > 0 && run(['vitest', 'run', ...tests]),
])
