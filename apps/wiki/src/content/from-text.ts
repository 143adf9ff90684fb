import type { Content, Element } from './content.ts'

const bullet = /^\s*[•*-] +/

/** Lays out a page that came as plain text: paragraphs, and what are plainly lists and headings. */
export function fromText(text: string): Content {
  const blocks = text.split(/\n\s*\n/).filter((block) => block.trim())
  return blocks.map((block, at): Element => {
    const lines = unwrap(block)
    if (lines.every((line) => bullet.test(line))) {
      const items = lines.map((line): Element => ({
        tag: 'li',
        children: [line.replace(bullet, '')],
      }))
      return { tag: 'ul', children: items }
    }
    const isTitle = /^\p{Lu}[^\n|]{0,60}[\p{L}\p{N})?]$/u.test(block)
    const isHeading = isTitle && (blocks[at + 1]?.length ?? 0) > 80
    return { tag: isHeading ? 'h2' : 'p', children: [lines.join('\n')] }
  })
}

/** Joins the lines that were broken to fit a terminal, and takes off their common indent. */
function unwrap(block: string): string[] {
  const typed = block.split('\n').filter((line) => line.trim())
  const indent = typed.reduce((least, line) => Math.min(least, line.search(/\S/)), Infinity)
  const isWrapped = typed.every((line) => line.length <= 80 && !line.includes(' | '))
  const lines: string[] = []
  for (const [at, line] of typed.entries()) {
    const withNextWord = `${typed[at - 1] ?? ''} ${line.trim().split(' ')[0] ?? ''}`
    const continues = at > 0 && isWrapped && withNextWord.length > 70 && !bullet.test(line)
    lines.push(continues ? `${lines.pop() ?? ''} ${line.trim()}` : line.slice(indent))
  }
  return lines
}
