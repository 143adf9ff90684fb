import { spawnSync } from 'node:child_process'
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, it } from 'vitest'
import { examplesIn } from './examples.ts'

const root = fileURLToPath(new URL('..', import.meta.url))
const folder = join(root, '.cache', 'examples')
const filesIn = (path, pattern) =>
  readdirSync(join(root, path), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => `${path}/${name}`)

it(
  'compiles the examples of the manual and of the comments, against the build',
  { timeout: 300_000 },
  () => {
    const packages = readdirSync(join(root, 'packages')).map((name) => `packages/${name}`)
    const files = [
      'README.md',
      ...filesIn('docs', /\.md$/),
      ...packages.flatMap((path) => [`${path}/README.md`, ...filesIn(`${path}/src`, /\.tsx?$/)]),
    ]
    rmSync(folder, { recursive: true, force: true })
    const written = files.flatMap((file) =>
      examplesIn(file).map(({ name, extension, code }, at) => {
        mkdirSync(join(folder, file), { recursive: true })
        writeFileSync(join(folder, file, name ?? `${at + 1}.${extension}`), code)
        return file
      }),
    )
    expect(written.length).toBeGreaterThan(60)

    const compilerOptions = { moduleDetection: 'force', types: ['node', 'vite/client'] }
    const config = { extends: '../../tsconfig.base.json', compilerOptions }
    writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(config))
    const tsc = join(root, 'node_modules/typescript/bin/tsc')
    const { stdout, status } = spawnSync(process.execPath, [tsc, '-p', folder], {
      encoding: 'utf8',
    })
    expect({ stdout, status }).toEqual({ stdout: '', status: 0 })
  },
)
