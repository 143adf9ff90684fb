import { dispatch } from './dispatch.ts'
import { CliError, EXIT, oneLine, toCliError } from './failure.ts'

const argv = process.argv.slice(2)
const isJson = argv.includes('--json')
const { stdout, stderr } = process
/** How long an interrupted command gets to cancel its statement and tidy up. */
const GRACE_MS = 5000

// A reader such as `head` may close the pipe early.
for (const stream of [stdout, stderr]) stream.on('error', () => undefined)

const print = (stream: NodeJS.WriteStream, text: string): Promise<unknown> =>
  new Promise((resolve) => stream.write(`${text.trimEnd()}\n`, resolve))

const interruption = new AbortController()
for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  process.once(signal, () => {
    interruption.abort(new CliError('interrupted', 'Interrupted.'))
    setTimeout(() => process.exit(EXIT.interrupted), GRACE_MS)
  })
}

async function main(): Promise<number> {
  try {
    const { text, json, failed } = await dispatch(argv, {
      signal: interruption.signal,
      say: (line) => void print(isJson ? stderr : stdout, oneLine(line)),
    })
    await print(stdout, isJson ? JSON.stringify(json, null, 2) : text)
    return failed ? EXIT.failed : EXIT.ok
  } catch (error) {
    const { code, message } = toCliError(interruption.signal.reason ?? error)
    if (isJson) await print(stdout, JSON.stringify({ error: { code, message } }, null, 2))
    await print(stderr, `qbe: ${oneLine(message)}`)
    return EXIT[code]
  }
}

// The user's module may have left a pool or a timer open.
process.exit(await main())
