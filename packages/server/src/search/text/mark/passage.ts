import type { SnippetPart } from '@qbe-kit/core'
import type { Mark } from './marks.ts'

const SNIPPET_LENGTH = 240
/** The marks lie within this many characters, which leaves room to lead up to them. */
const SPAN = 170
/** How far to look for a space to cut at. Some scripts have none. */
const LONGEST_WORD = 30

/** The marks of a text that lie close together, and how many different terms they have. */
export interface Passage {
  readonly terms: number
  readonly start: number
  readonly end: number
}

/** The passage with the most terms; of those the tightest, and then the first. */
export function bestPassage(marks: readonly Mark[]): Passage {
  let best: Passage = { terms: 0, start: 0, end: 0 }
  marks.forEach((first, at) => {
    const seen = new Set<number>()
    let { end } = first
    for (let next = at, mark; (mark = marks[next]) && mark.start - first.start <= SPAN; next++) {
      if (!seen.has(mark.term)) end = Math.max(end, mark.end)
      seen.add(mark.term)
    }
    // A few letters more or less are no reason to leave the start of a text.
    const isTighter = seen.size > 1 && end - first.start < (best.end - best.start) * 0.7
    if (seen.size > best.terms || (seen.size === best.terms && isTighter))
      best = { terms: seen.size, start: first.start, end }
  })
  return best
}

/** The passage with some text round it, cut between words, with … where it is cut. */
export function excerpt(text: string, marks: readonly Mark[], passage: Passage): SnippetPart[] {
  const room = Math.max(SNIPPET_LENGTH - (passage.end - passage.start), 0)
  const earliest = Math.max(
    Math.min(passage.start - Math.floor(room / 3), text.length - SNIPPET_LENGTH),
    0,
  )
  const lead = text.slice(earliest, passage.start)
  const sentence = [...lead.matchAll(/[.!?]\s+(?=\p{Lu})|[。\n]\s*/gu)].at(-1)
  const space = /\s+/.exec(lead.slice(0, LONGEST_WORD))
  const cut = earliest === 0 ? undefined : (sentence ?? space)
  const start = wholeCharacter(text, earliest + (cut ? cut.index + cut[0].length : 0))

  const latest = Math.max(start + SNIPPET_LENGTH, passage.end)
  const tail = Math.max(latest - LONGEST_WORD, passage.end)
  const lastSpace = text.slice(tail, latest + 1).search(/\s+\S*$/)
  const end =
    latest >= text.length
      ? text.length
      : wholeCharacter(text, lastSpace < 0 ? latest : tail + lastSpace)

  const parts = marked(text, marks, start, end).map((part) => ({
    ...part,
    text: part.text.replace(/\s+/g, ' '),
  }))
  const dots = (isCut: boolean, text: string): SnippetPart[] =>
    isCut ? [{ text, match: false }] : []
  return merged([...dots(start > 0, '… '), ...parts, ...dots(end < text.trimEnd().length, ' …')])
}

/** A stretch of the text in parts. Marks that overlap become one. */
export function marked(
  text: string,
  marks: readonly Mark[],
  from = 0,
  to: number = text.length,
): SnippetPart[] {
  const parts: SnippetPart[] = []
  let at = from
  for (const { start, end } of marks) {
    if (end <= at || start >= to) continue
    parts.push({ text: text.slice(at, Math.max(start, at)), match: false })
    parts.push({ text: text.slice(Math.max(start, at), (at = Math.min(end, to))), match: true })
  }
  return merged([...parts, { text: text.slice(at, to), match: false }])
}

function merged(parts: readonly SnippetPart[]): SnippetPart[] {
  const joined: SnippetPart[] = []
  for (const part of parts.filter(({ text }) => text !== '')) {
    const last = joined.at(-1)
    if (last?.match === part.match) last.text += part.text
    else joined.push({ ...part })
  }
  return joined
}

const wholeCharacter = (text: string, at: number): number =>
  /[\udc00-\udfff]/.test(text.charAt(at)) ? at - 1 : at
