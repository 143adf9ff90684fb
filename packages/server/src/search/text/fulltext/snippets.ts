import type { SnippetPart } from '@qbe-kit/core'

const [START, END, LESS_THAN] = ['\u0001', '\u0002', '\u0003']

/** Takes apart what a `headline` gives. */
export function toParts(marked: unknown): SnippetPart[] {
  if (typeof marked !== 'string') return []
  return marked
    .replaceAll(LESS_THAN, '<')
    .replaceAll(END, START)
    .split(START)
    .map((text, at) => ({ text, match: at % 2 === 1 }))
    .filter(({ text }) => text !== '')
}
