import type { EngineName } from './engines.ts'

export type Scores = Partial<Record<EngineName, number>>

/** What our score must be. A miss makes the command fail. */
export interface Target {
  readonly text: string
  readonly isMet: (score: number) => boolean
}

const printCells = (cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`)

export function printHead(engines: readonly EngineName[]): void {
  const head = ['Measure', ...engines, 'Target', '']
  printCells(head)
  printCells(head.map(() => '---'))
}

export function printRow(
  measure: string,
  scores: Scores,
  write: (score: number) => string,
  target?: Target,
): void {
  const isMet = scores.textSearch === undefined ? undefined : target?.isMet(scores.textSearch)
  const verdict = isMet === undefined ? '' : isMet ? 'met' : '**missed**'
  printCells([measure, ...Object.values(scores).map(write), target?.text ?? '', verdict])
  if (isMet === false) process.exitCode = 1
}
