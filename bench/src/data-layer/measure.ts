/** One way of doing the job. It resolves to the milliseconds that count. */
export type Contender = () => Promise<number>

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now()
  await work()
  return performance.now() - started
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return sorted[sorted.length >> 1] ?? NaN
}

/** Each contender's median. They take turns, and who goes first rotates. */
export async function alternate<Name extends string>(
  rounds: number,
  contenders: Record<Name, Contender>,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Contender>(contenders).map(([name, run]) => {
    return { name, run, times: [] as number[] }
  })
  for (let round = 0; round < rounds; round++) {
    const first = round % entries.length
    for (const { run, times } of [...entries.slice(first), ...entries.slice(0, first)]) {
      times.push(await run())
    }
  }
  const medians = entries.map(({ name, times }) => [name, median(times)])
  return Object.fromEntries(medians) as Record<Name, number>
}

/** Prints a figure beside its target. A miss makes the exit code 1. */
export function report(label: string, figure: string, target: string, isMet: boolean): void {
  console.log(`${isMet ? 'ok  ' : 'MISS'}  ${label}: ${figure} (target: ${target})`)
  if (!isMet) process.exitCode = 1
}
