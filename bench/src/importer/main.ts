// Checks that the importer streams and scales: on a wiki ten times larger, its peak memory and its
// time for each page stay within 1.5x. Arguments: the smaller number of pages, then the formats.
import { startPostgres } from '@qbe-kit/dev'
import { execFile } from 'node:child_process'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { formats } from './generate.ts'

const target = 1.5
const smaller = Number(process.argv[2] ?? 5000)
const chosen = process.argv.length > 3 ? process.argv.slice(3) : Object.keys(formats)
const importer = fileURLToPath(new URL('../../../apps/wiki/dist/import.js', import.meta.url))
const reportPeak = `process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS))`

interface Measure {
  megabytes: number
  pagesPerSecond: number
}

/** Runs the built importer in a process of its own, into an empty wiki. */
async function measure(file: string, pages: number): Promise<Measure> {
  const server = await startPostgres({ settings: { fsync: 'off' } })
  try {
    const start = performance.now()
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [`--import=data:text/javascript,${reportPeak}`, importer, file],
      { env: { ...process.env, DATABASE_URL: server.url } },
    )
    const seconds = (performance.now() - start) / 1000
    const peak = new RegExp(`^${pages} pages imported, 0 skipped\npeak (\\d+)`).exec(stdout)?.[1]
    if (!peak) throw new Error(`The import of ${pages} pages went wrong:\n${stdout}`)
    return { megabytes: Number(peak) / 1024, pagesPerSecond: pages / seconds }
  } finally {
    await server.stop()
  }
}

async function run(format: string, pages: number): Promise<Measure> {
  const write = formats[format]
  if (!write) throw new Error(`The formats are ${Object.keys(formats).join(', ')}.`)
  const folder = await mkdtemp(join(tmpdir(), 'qbe-kit-bench-'))
  try {
    const file = join(folder, `wiki.${format}`)
    await write(file, pages)
    const result = await measure(file, pages)
    const [speed, peak] = [result.pagesPerSecond.toFixed(0), result.megabytes.toFixed(0)]
    console.log(`${format}: ${pages} pages, ${speed} pages a second, peak ${peak} MB`)
    return result
  } finally {
    await rm(folder, { recursive: true })
  }
}

for (const format of chosen) {
  const [small, large] = [await run(format, smaller), await run(format, smaller * 10)]
  const ratios = {
    memory: large.megabytes / small.megabytes,
    'time a page': small.pagesPerSecond / large.pagesPerSecond,
  }
  for (const [name, ratio] of Object.entries(ratios)) {
    console.log(
      `${format}: ${name} ${ratio.toFixed(2)}x, ${ratio <= target ? 'within' : 'OVER'} ${target}x`,
    )
    if (ratio > target) process.exitCode = 1
  }
}
