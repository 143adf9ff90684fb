import { inlineHtml } from './inline.ts'

/** Writes one table, a line at a time. A cell goes on until the next line of the table's own. */
export class TableWriter {
  #isInRow = false
  #cell = ''

  /** The HTML for a line that starts with `|` or `!`. */
  write(line: string): string {
    if (line.startsWith('|}')) return `${this.#closeRow()}</table>${inlineHtml(line.slice(2))}`
    if (line.startsWith('|-')) return this.#closeRow()
    if (line.startsWith('|+')) return this.#closeRow() + this.#openCell('caption', line.slice(2))
    const row = this.#isInRow ? '' : `${this.#closeCell()}<tr>`
    this.#isInRow = true
    const isHeader = line.startsWith('!')
    const cells = line.slice(1).split(isHeader ? /!!|\|\|/ : '||')
    return row + cells.map((text) => this.#openCell(isHeader ? 'th' : 'td', text)).join('')
  }

  /** What stands before a single bar is the cell's attributes. */
  #openCell(tag: string, text: string): string {
    const bar = text.indexOf('|')
    const attributes = text.slice(0, Math.max(bar, 0))
    const spans = [...attributes.matchAll(/(colspan|rowspan)\s*=\s*["']?(\d+)/gi)]
    const kept = spans.map(([, name = '', count = '']) => ` ${name}="${count}"`).join('')
    const hasAttributes = attributes.includes('=') || !attributes.trim()
    const closed = this.#closeCell()
    this.#cell = tag
    return `${closed}<${tag}${kept}>${inlineHtml(hasAttributes ? text.slice(bar + 1) : text)}\n`
  }

  #closeCell(): string {
    const html = this.#cell && `</${this.#cell}>`
    this.#cell = ''
    return html
  }

  #closeRow(): string {
    const html = this.#closeCell() + (this.#isInRow ? '</tr>' : '')
    this.#isInRow = false
    return html
  }
}
