import { isRecord } from './checker.ts'
import type { Checkable, Fields } from './tree.ts'
import type { AnyCriteria } from './types.ts'

const MAX_WORDS = 12

/** Unchecked criteria from a row's values. Keys that name no helper are passed over. */
export function toExample(fields: Fields<Checkable>, values: unknown): AnyCriteria {
  return Object.fromEntries(
    Object.entries(isRecord(values) ? values : {}).flatMap(([name, value]) => {
      const field = fields.get(name)
      return field ? [[name, criterionLike(field, value)]] : []
    }),
  )
}

function criterionLike({ about, nested }: Checkable, value: unknown): unknown {
  if (nested) {
    return Array.isArray(value)
      ? value.map((row) => toExample(nested, row))
      : toExample(nested, value)
  }
  // A row's value must never act as an operator.
  if (isRecord(value)) return undefined
  if (typeof value !== 'string') return value
  // A stored time without an offset is UTC, but a criterion without one is in the searcher's zone.
  if (about.type.startsWith('timestamp') && /[T ][\d:.]+$/.test(value)) return `${value}Z`
  if (about.example === 'value') return value
  const words = tellingWords(value, about.weighsWords)
  return about.example === 'word' ? words[0] : words.slice(0, MAX_WORDS).join(' or ')
}

/**
 * Long words tend to be the telling ones, and are rarely stop words. Where the search weighs each
 * word by its rarity, those that the text repeats can come first.
 */
function tellingWords(text: string, isWeighed?: boolean): string[] {
  const uses = new Map<string, number>()
  for (const word of text.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [])
    if (word !== 'or' && word.length <= 40) uses.set(word, (uses.get(word) ?? 0) + 1)
  const worth = ([{ length }, count]: [string, number]): number =>
    isWeighed ? (1 + Math.log(count)) * (Math.min(length, 8) - 2.5) : length
  return [...uses].sort((a, b) => worth(b) - worth(a)).map(([word]) => word)
}
