/** One way to get an answer. */
export type Contender<Answer> = () => Promise<Answer>

export function median(samples: readonly number[]): number {
  return samples.toSorted((a, b) => a - b)[Math.floor(samples.length / 2)] ?? NaN
}

const MIN_ROUNDS = 7
const MAX_ROUNDS = 1000
const BUDGET_MS = 4000

/** Median milliseconds of each contender. They take turns, and the first turn rotates. */
export async function race<Name extends string>(
  contenders: Record<Name, Contender<unknown>>,
  budgetMs: number = BUDGET_MS,
): Promise<Record<Name, number>> {
  const entries = Object.entries<Contender<unknown>>(contenders).map(([name, run]) => ({
    name,
    run,
    times: [] as number[],
  }))
  const end = performance.now() + budgetMs
  for (
    let round = 0;
    round < MAX_ROUNDS && (round < MIN_ROUNDS || performance.now() < end);
    round++
  ) {
    const first = round % entries.length
    for (const { run, times } of [...entries.slice(first), ...entries.slice(0, first)]) {
      const start = performance.now()
      await run()
      times.push(performance.now() - start)
    }
  }
  return Object.fromEntries(entries.map(({ name, times }) => [name, median(times)])) as Record<
    Name,
    number
  >
}

/** Runs each contender once, which also warms it, and refuses to time answers that differ. */
export async function checkEqual(
  measure: string,
  contenders: Record<string, Contender<unknown[]>>,
): Promise<void> {
  const answers = new Set<string>()
  for (const run of Object.values(contenders)) answers.add(JSON.stringify(await run()))
  if (answers.has('[]')) throw new Error(`${measure}: a contender found nothing.`)
  if (answers.size > 1)
    throw new Error(`${measure}: the answers differ:\n${[...answers].join('\n')}`)
}

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length)

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now()
  await work()
  return performance.now() - start
}
