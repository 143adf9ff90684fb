import type { RankRequest, SearchedText } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'

const MAX_REMEMBERED = 50_000
const remembered = new WeakMap<SearchedText, Map<string, readonly string[]>>()

/** The stems of words. Only PostgreSQL has the stemmers, but its answers depend on no row. */
export class Lexicon {
  readonly #text: SearchedText
  readonly #stems = new Map<string, readonly string[]>()
  readonly #lexemes = new Map<string, string[]>()

  constructor(text: SearchedText) {
    this.#text = text
  }

  /** Call it for each word before asking about that word. */
  async learn(request: Pick<RankRequest, 'query'>, words: Iterable<string>): Promise<void> {
    const { language, analysis } = this.#text
    const known = remembered.get(this.#text) ?? new Map<string, readonly string[]>()
    remembered.set(this.#text, known)
    const unknown: string[] = []
    for (const word of new Set(words)) {
      const stems = known.get(word)
      if (stems) this.#note(word, stems)
      else unknown.push(word)
    }
    if (unknown.length === 0) return
    const rows = await request.query<{ word: string; stems: string[] }>(sql`
      SELECT word, to_json(tsvector_to_array(to_tsvector(${language}, word))) AS stems
      FROM unnest(${unknown}::text[]) AS word`)
    if (known.size > MAX_REMEMBERED) known.clear()
    for (const row of rows) {
      // PostgreSQL's parser passes over an emoji, which is no stop word.
      const stems =
        analysis.findEmoji(row.word).length > 0 ? [row.word] : row.stems.map(analysis.fold)
      known.set(row.word, stems)
      this.#note(row.word, stems)
    }
  }

  #note(word: string, stems: readonly string[]): void {
    this.#stems.set(word, stems)
    this.#lexemes.delete(word)
  }

  readonly knows = (word: string): boolean => this.#stems.has(word)

  readonly isStopWord = (word: string): boolean => this.#stems.get(word)?.length === 0

  /** Its stem, or itself if it has none. */
  readonly root = (word: string): string =>
    this.#stems.get(word)?.[0] ?? this.#text.analysis.fold(word)

  /** What a row has where it has this word. Marking asks for each word again and again. */
  readonly lexemes = (word: string): string[] => {
    let found = this.#lexemes.get(word)
    if (!found) {
      found = [...new Set([...(this.#stems.get(word) ?? []), this.#text.analysis.fold(word)])]
      this.#lexemes.set(word, found)
    }
    return found
  }
}
