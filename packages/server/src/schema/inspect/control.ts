import type { Source } from './source-text.ts'
import type { Value } from './table.ts'

/** A helper to write, before it has its name. */
export interface Control {
  readonly words: string
  readonly helper: 'scalar' | 'contains' | 'prefix' | 'textArray' | 'fulltext' | 'reference'
  readonly args: readonly Source[]
  readonly options: Readonly<Record<string, Source | undefined>>
  /** Each further control of a kind is worth less. */
  readonly kind: 'category' | 'reference' | 'date' | 'money' | 'number' | 'flag' | 'text'
  /** How much it helps people to find a row, up to 100. At 0 it is never switched on. */
  readonly worth: number
  readonly value?: Value
}

const STEP = { category: 5, reference: 3, date: 22, money: 18, number: 6, flag: 8, text: 4 }

/** The most useful first, with the kinds mixed. */
export function rank<Each extends Control>(controls: readonly Each[]): Each[] {
  const seen = new Map<Control['kind'], number>()
  const byWorth = (a: Control, b: Control): number => b.worth - a.worth
  return controls
    .toSorted(byWorth)
    .map((control) => {
      const { kind, worth } = control
      const earlier = seen.get(kind) ?? 0
      seen.set(kind, earlier + 1)
      return { ...control, worth: worth && Math.max(1, worth - earlier * STEP[kind]) }
    })
    .sort(byWorth)
}
