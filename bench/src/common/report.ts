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

/** A result against Kysely and Drizzle, judged by the faster of the two. */
export function reportSpeedUp(
  measure: string,
  time: Record<'ours' | 'kysely' | 'drizzle', number>,
  target: number,
): void {
  const ratio = Math.min(time.kysely, time.drizzle) / time.ours
  report({
    measure,
    ours: ms(time.ours),
    against: `Kysely ${ms(time.kysely)}, Drizzle ${ms(time.drizzle)}`,
    result: `${times(ratio)} faster`,
    target: `${target}x`,
    isMet: ratio >= target,
  })
}
