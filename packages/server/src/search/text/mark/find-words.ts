import type { SearchedText } from '@qbe-kit/core'

type Analysis = SearchedText['analysis']

/** A word of a text, or another interpretation of one: a part of `PondLogger`, or `O'Pond` joined. */
export interface Placed {
  readonly text: string
  readonly start: number
  readonly end: number
}

const ENDS_A_RUN = /[\s,;:!?"()[\]{}<>|=/]/
const RUN_END = new RegExp(ENDS_A_RUN, 'g')
/** A word's stem nearly always starts with this many of its letters. */
const SHARED_LETTERS = 4

/**
 * The words of a text that could have one of these lexemes. Taking every word of a long text apart
 * is slow, so a pattern first finds the likely runs: by their letters, or by any that is not ASCII.
 */
export function findWords(text: string, lexemes: readonly string[], analysis: Analysis): Placed[] {
  const starts = lexemes
    // Stemmers also change a last letter, as in happy and happi.
    .map((lexeme) => lexeme.slice(0, Math.min(SHARED_LETTERS, Math.max(lexeme.length - 1, 2))))
    .filter((start) => /^[a-z\d]+$/.test(start))
  const likely = new RegExp(
    [
      ...new Set(starts),
      String.raw`[a-z](?:['’][a-z]{2}|\+\+|#)`,
      String.raw`[^\0-\x7f\u2000-\u206f]`,
    ].join('|'),
    'gi',
  )
  const known = new Map<string, Placed[]>()
  const words: Placed[] = []
  for (let match; (match = likely.exec(text));) {
    let start = match.index
    while (start > 0 && !ENDS_A_RUN.test(text.charAt(start - 1))) start--
    RUN_END.lastIndex = match.index + 1
    likely.lastIndex = (RUN_END.exec(text)?.index ?? text.length) + 1
    const run = text.slice(start, likely.lastIndex - 1)
    const inRun = known.get(run) ?? readings(run, analysis)
    known.set(run, inRun)
    for (const word of inRun)
      words.push({ text: word.text, start: start + word.start, end: start + word.end })
  }
  return words
}

function readings(run: string, { splitWords, compoundParts }: Analysis): Placed[] {
  const [, plain] = /^([A-Za-z][a-z]*)\.?$/.exec(run) ?? []
  if (plain) return [{ text: plain.toLowerCase(), start: 0, end: plain.length }]
  return splitWords(run).flatMap((word, at, all) => {
    const found: Placed[] = [word]
    const parts = compoundParts(run.slice(word.start, word.end))
    let { start } = word
    for (const part of parts.length > 1 ? parts : []) {
      found.push({ text: splitWords(part)[0]?.text ?? '', start, end: (start += part.length) })
    }
    const next = all[at + 1]
    if (next && /^['’]$/.test(run.slice(word.end, next.start)))
      found.push({ text: word.text + next.text, start: word.start, end: next.end })
    return found
  })
}
