// Checks that the importer streams: its peak memory on a file ten times larger stays within 1.5x.
import { startPostgres } from '@qbe-kit/dev'
import { execFile } from 'node:child_process'
import { mkdtemp, rm, stat } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { formats } from './generate.ts'

const target = 1.5
const smaller = Number(process.argv[2] ?? 5000)
const importer = fileURLToPath(new URL('../../../apps/wiki/dist/import.js', import.meta.url))
const reportPeak = `process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS))`

/** Runs the built importer in a process of its own, and gives its peak resident memory in MB. */
async function peakMemory(url: string, file: string, pages: number): Promise<number> {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [`--import=data:text/javascript,${reportPeak}`, importer, '--replace', file],
    { env: { ...process.env, DATABASE_URL: url } },
  )
  const peak = new RegExp(`^${pages} pages imported, 0 skipped\npeak (\\d+)`).exec(stdout)?.[1]
  if (!peak) throw new Error(`The import of ${pages} pages went wrong:\n${stdout}`)
  return Number(peak) / 1024
}

const server = await startPostgres({ settings: { fsync: 'off' } })
const folder = await mkdtemp(join(tmpdir(), 'qbe-kit-bench-'))
try {
  for (const [extension, write] of Object.entries(formats)) {
    const measure = async (pages: number): Promise<number> => {
      const file = join(folder, `${pages}.${extension}`)
      await write(file, pages)
      const size = ((await stat(file)).size / 2 ** 20).toFixed(0)
      const peak = await peakMemory(server.url, file, pages)
      console.log(`${extension}: ${pages} pages, ${size} MB on disk, peak ${peak.toFixed(0)} MB`)
      return peak
    }
    const small = await measure(smaller)
    const ratio = (await measure(smaller * 10)) / small
    console.log(
      `${extension}: ${ratio.toFixed(2)}x, ${ratio <= target ? 'within' : 'OVER'} ${target}x`,
    )
    if (ratio > target) process.exitCode = 1
  }
} finally {
  await server.stop()
  await rm(folder, { recursive: true })
}
