import { inlineHtml } from './inline.ts'
import { TableWriter } from './tables.ts'

const listTags: Record<string, [list: string, item: string]> = {
  '*': ['ul', 'li'],
  '#': ['ol', 'li'],
  ':': ['dl', 'dd'],
  ';': ['dl', 'dt'],
}

const blockTag = /<\/?(?:table|t[rdh]|div|[uod]l|li|blockquote|center|p|h\d)\b/i

/** Headings, lists, tables and paragraphs. An empty paragraph stands for a blank line. */
export function blockHtml(wikitext: string): string {
  const html: string[] = []
  const tables: TableWriter[] = []
  let marks = ''
  let inPre = false
  for (const line of wikitext.split('\n')) {
    const start = line.trimStart()
    const table = tables.at(-1)
    const opensTable = /^:*\s*\{\|/.test(start)
    const isTablePart = opensTable || (table && /^[|!]/.test(start))
    const next = isTablePart ? '' : (/^[*#:;]{1,20}/.exec(line)?.[0] ?? '')
    const isPre = !isTablePart && !table && /^ +[^\s\uFDD1]/.test(line) && !blockTag.test(line)
    if (inPre && !isPre) html.push('</pre>')
    html.push(changeLists(marks, next))
    const level = headingLevel(line.trimEnd())

    if (opensTable) {
      tables.push(new TableWriter())
      html.push('<table>')
    } else if (isTablePart && table) {
      html.push(table.write(start))
      if (start.startsWith('|}')) tables.pop()
    } else if (next) html.push(listItem(line.slice(next.length), next))
    else if (isPre) html.push(`${inPre ? '' : '<pre>'}${inlineHtml(line.slice(1))}\n`)
    else if (level)
      html.push(`<h${level}>${inlineHtml(line.trimEnd().slice(level, -level))}</h${level}>`)
    else if (line.startsWith('----')) html.push(`<hr>${inlineHtml(line.replace(/^-+/, ''))}`)
    else html.push(start ? `${inlineHtml(line)}\n` : '<p></p>')
    ;[marks, inPre] = [next, isPre]
  }
  return html.join('') + changeLists(marks, '') + (inPre ? '</pre>' : '')
}

function headingLevel(line: string): number {
  let level = 0
  while (level < 6 && line[level] === '=' && line.at(-1 - level) === '=') level += 1
  return line.length > level * 2 ? level : 0
}

/** Closes and opens lists, from one line's marks, such as `*#`, to the next one's. */
function changeLists(from: string, to: string): string {
  const tagsOf = (marks: string): [string, string][] =>
    Array.from(marks, (mark) => listTags[mark] ?? ['', ''])
  const [before, after] = [tagsOf(from), tagsOf(to)]
  let shared = 0
  while (before[shared] && before[shared]?.[0] === after[shared]?.[0]) shared += 1
  const closed = before.slice(shared).map(([list]) => `</${list}>`)
  const opened = after.slice(shared).map(([list, item]) => `<${list}><${item}>`)
  const [ended, begun] = [before[shared - 1]?.[1], after[shared - 1]?.[1]]
  const sibling = ended && begun && shared === after.length ? `</${ended}><${begun}>` : ''
  return closed.reverse().join('') + sibling + opened.join('')
}

function listItem(text: string, marks: string): string {
  return inlineHtml(marks.endsWith(';') ? text.replace(/ : |: /, '<dd>') : text)
}
