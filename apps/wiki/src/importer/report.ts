/** Hears of an import as it goes. */
export interface ImportListener {
  /** Something was altered or left out, at a place such as `pages.jsonl:12`. */
  onNotice?: (place: string, message: string) => void
  /** The share of the pages that have been written and indexed, from 0 to 1. */
  onIndexing?: (share: number) => void
}

/** The tally of an import. It keeps counts alone, so that its size does not grow with the input. */
export class ImportReport {
  imported = 0
  redirects = 0
  /** How many pages declare each language. */
  readonly languages = new Map<string, number>()
  /** What there is to say of the wiki as a whole. */
  readonly remarks: string[] = []
  /** How many pages were left out, by reason. */
  readonly skipped = new Map<string, number>()
  readonly listener: ImportListener

  constructor(listener: ImportListener) {
    this.listener = listener
  }

  skip(reason: string, count = 1): void {
    if (count > 0) this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + count)
  }

  countLanguage(language: string | undefined): void {
    if (!language || (this.languages.size >= 500 && !this.languages.has(language))) return
    this.languages.set(language, (this.languages.get(language) ?? 0) + 1)
  }

  notice(place: string, message: string): void {
    this.listener.onNotice?.(place, message)
  }

  /** The remarks, the reasons for skipping, then the totals. */
  lines(): string[] {
    const total = [...this.skipped.values()].reduce((sum, count) => sum + count, 0)
    return [
      ...this.remarks,
      ...[...this.skipped].map(([reason, count]) => `Skipped ${count}: ${reason}`),
      `${this.imported} pages imported, ${total} skipped`,
    ]
  }
}
