/** A wiki's own names for its namespaces, by number. */
export type Namespaces = ReadonlyMap<number, string>

const placeholder = /\uFDD1(\d+)\uFDD2/g

/** One page on its way to HTML. What is finished waits here, so that later steps cannot misread it. */
export class Draft {
  readonly categories: string[] = []
  readonly notes: string[] = []
  readonly title: string
  readonly namespaces: Namespaces
  readonly #finished: string[] = []

  constructor(title: string, namespaces: Namespaces) {
    this.title = title
    this.namespaces = namespaces
  }

  /** Gives a placeholder that stands for this HTML. */
  keep(html: string): string {
    return `\uFDD1${this.#finished.push(this.restore(html)) - 1}\uFDD2`
  }

  restore(text: string): string {
    return text.replace(placeholder, (_, index: string) => this.#finished[Number(index)] ?? '')
  }

  /** Gives the mark of a footnote. The notes are numbered at the end, in reading order. */
  note(html: string): string {
    return html.trim() ? `\uFDD3${this.notes.push(this.restore(html)) - 1}\uFDD4` : ''
  }
}
