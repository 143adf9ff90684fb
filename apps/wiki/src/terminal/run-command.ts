import { constants } from 'node:os'

/** The reason of a command's `stopping` signal. */
export class Interrupted extends Error {
  readonly exitCode: number

  constructor(signal: NodeJS.Signals) {
    super('Interrupted.')
    this.exitCode = 128 + constants.signals[signal]
  }
}

/**
 * Runs a command to its end and exits. Ctrl-C and SIGTERM abort `stopping`, so that it can clean up.
 * A failure is printed as its message alone.
 */
export async function runCommand(
  command: (stopping: AbortSignal) => Promise<void>,
): Promise<never> {
  const controller = new AbortController()
  // A second signal is no order to hurry: Ctrl-C arrives twice, from the terminal and from npm.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => controller.abort(new Interrupted(signal)))
  }
  // Whoever was reading the output may have left, which is no reason to drop the work.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined)

  try {
    await command(controller.signal)
  } catch (error) {
    console.error(process.env.WIKI_DEBUG ? error : messageOf(error))
    const reason: unknown = controller.signal.reason
    process.exitCode = reason instanceof Interrupted ? reason.exitCode : 1
  }
  // Writes to a pipe may still be queued.
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))),
  )
  process.exit()
}

export function messageOf(error: unknown): string {
  // Node reports a host whose every address failed as an AggregateError with no message.
  if (error instanceof AggregateError) return error.errors.map(messageOf).join('; ')
  return error instanceof Error ? error.message : String(error)
}
