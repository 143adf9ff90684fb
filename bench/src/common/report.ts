export const figure = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 1 ? 3 : 2)

export const ms = (value: number): string => `${figure(value)} ms`
export const times = (value: number): string => `${figure(value)}x`

export interface Result {
  readonly measure: string
  readonly ours: string
  readonly against: string
  readonly result: string
  readonly target: string
  readonly isMet: boolean
}

export function printHead(): void {
  console.log(
    '| Measure | qbe-kit | Against | Result | Target | |\n| --- | --- | --- | --- | --- | --- |',
  )
}

/** One row of a Markdown table. A miss makes the command fail. */
export function report({ measure, ours, against, result, target, isMet }: Result): void {
  console.log(
    `| ${[measure, ours, against, result, target, isMet ? 'met' : '**missed**'].join(' | ')} |`,
  )
  if (!isMet) process.exitCode = 1
}

/** A row that has no target of its own. */
export function note({ measure, ours, against, result }: Omit<Result, 'target' | 'isMet'>): void {
  console.log(`| ${[measure, ours, against, result].join(' | ')} | | |`)
}

type Times = Record<'ours' | 'kysely' | 'drizzle', number>

/** Judged by the faster of the two. */
const speedUp = ({ ours, kysely, drizzle }: Times): number => Math.min(kysely, drizzle) / ours

const againstBuilders = (time: Times): Pick<Result, 'ours' | 'against' | 'result'> => ({
  ours: ms(time.ours),
  against: `Kysely ${ms(time.kysely)}, Drizzle ${ms(time.drizzle)}`,
  result: `${times(speedUp(time))} as fast`,
})

export function noteSpeedUp(measure: string, time: Times): void {
  note({ measure, ...againstBuilders(time) })
}

export function reportSpeedUp(measure: string, time: Times, target: number): void {
  const isMet = speedUp(time) >= target
  report({ measure, ...againstBuilders(time), target: `${target}x`, isMet })
}

/** One time beside another, which it should be at most so many times. */
export function reportRatio(
  measure: string,
  ours: number,
  [name, theirs]: [string, number],
  most: number,
): void {
  report({
    measure,
    ours: ms(ours),
    against: `${name} ${ms(theirs)}`,
    result: times(ours / theirs),
    target: `${most}x`,
    isMet: ours <= theirs * most,
  })
}
