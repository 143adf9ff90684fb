import assert from 'node:assert/strict'
import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { report } from './measure.ts'

export async function benchmarkStream(url: string, expected: number): Promise<void> {
  const script = fileURLToPath(new URL('stream-process.ts', import.meta.url))
  const { stdout } = await promisify(execFile)(process.execPath, [...process.execArgv, script], {
    env: { ...process.env, DATABASE_URL: url },
  })
  const { count, ms, growth } = JSON.parse(stdout) as Record<'count' | 'ms' | 'growth', number>
  assert.equal(count, expected)
  console.log(`stream ${ms.toFixed(0)} ms`)
  report(
    'stream, growth of resident memory',
    `${(growth / 1e6).toFixed(0)} MB`,
    'under 100 MB',
    growth < 100e6,
  )
}
