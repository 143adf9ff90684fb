import { hash } from 'node:crypto'
import { refuseCursor } from '../call/refuse-input.ts'
import type { Decision, Interpretation, Phrase } from './interpretation.ts'
import type { TierChoice } from './rank/tiers.ts'

/** All that was taken from the rows and statistics. A cursor carries it, so pages keep their order. */
export interface Pin extends Decision, TierChoice {
  /** Two for each query term: as typed, and in any form. */
  readonly idfs: readonly number[]
  readonly expected: number | undefined
}

type Pairs = [string, string][]
type Extras = [
  digest: string,
  signs: number[],
  spellings: [number, Phrase[]][],
  replacements: Pairs,
  expected: number | null,
]
/** Cursors from before there were extras are still read. */
type Written = [
  corrections: Pairs,
  relaxed: string,
  idfs: number[],
  thresholds: number[],
  lastKey: string | null,
  extras?: Extras,
]

/** A forged pin then asks for no more than typing could. */
const MOST = { tiers: 8, items: 400, terms: 12, phrases: 8, words: 12 }

const digestOf = (texts: readonly unknown[]): string =>
  hash('sha1', JSON.stringify(texts), 'base64url').slice(0, 8)

export function writePin(
  texts: readonly unknown[],
  interpretation: Interpretation,
  { thresholds, lastKey }: TierChoice,
): Written {
  const {
    corrections,
    relaxed,
    weighted = [],
    signs,
    spellings,
    replacements,
    expected,
  } = interpretation
  return [
    [...corrections],
    relaxed ?? '',
    weighted.flatMap(({ idf }) => [idf.asTyped, idf.anyForm]),
    [...thresholds],
    lastKey ?? null,
    [
      digestOf(texts),
      [...signs],
      Array.from(spellings, ([at, phrases]) => [at, [...phrases]]),
      [...replacements],
      expected ?? null,
    ],
  ]
}

type Check = (value: unknown) => boolean
const listOf =
  (isItem: Check, most = MOST.items): Check =>
  (list) =>
    Array.isArray(list) && list.length <= most && list.every(isItem)
const pairOf =
  (isFirst: Check, isSecond: Check): Check =>
  (pair) =>
    Array.isArray(pair) && pair.length === 2 && isFirst(pair[0]) && isSecond(pair[1])
const isWord: Check = (word) => typeof word === 'string' && /^[\p{L}\p{M}\p{N}]{1,200}$/u.test(word)
const isCount: Check = (value) => typeof value === 'number' && value >= 0
const isScore: Check = (value) => isCount(value) && (value as number) < 100
const isPhrase: Check = (words) => listOf(isWord, MOST.words)(words) && (words as Phrase).length > 0
const arePairs = listOf(pairOf(isWord, isWord), MOST.terms)

/** Undefined if it is for other text. */
export function readPin(texts: readonly unknown[], written: readonly unknown[]): Pin | undefined {
  const [
    corrections,
    relaxed,
    idfs,
    thresholds,
    lastKey,
    extras = [digestOf(texts), [], [], [], null],
  ] = written as Written
  if (!Array.isArray(extras)) refuseCursor()
  const [digest, signs, spellings, replacements, expected] = extras
  const isWhole =
    arePairs(corrections) &&
    ['', 'none', 'few'].includes(relaxed) &&
    listOf(isScore)(idfs) &&
    listOf(isScore, MOST.tiers)(thresholds) &&
    (lastKey === null || (typeof lastKey === 'string' && !lastKey.includes('\0'))) &&
    listOf(isCount)(signs) &&
    listOf(pairOf(isCount, listOf(isPhrase, MOST.phrases)), MOST.terms)(spellings) &&
    arePairs(replacements) &&
    (expected === null || isCount(expected))
  if (!isWhole) refuseCursor()
  if (digest !== digestOf(texts)) return undefined
  return {
    signs,
    spellings: new Map(spellings),
    corrections: new Map(corrections),
    replacements: new Map(replacements),
    relaxed: (relaxed || undefined) as Pin['relaxed'],
    idfs,
    thresholds,
    lastKey: lastKey ?? undefined,
    expected: expected ?? undefined,
  }
}
