import type { SearchedText } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'

/** A call, as far as a lexicon needs one. */
interface Connection {
  readonly query: <Result>(statement: Fragment) => Promise<Result[]>
}

const MAX_REMEMBERED = 50_000
const remembered = new WeakMap<SearchedText, Map<string, readonly string[]>>()

/** The stems of words. Only PostgreSQL has the stemmers, but its answers depend on no row. */
export class Lexicon {
  readonly #text: SearchedText
  readonly #stems = new Map<string, readonly string[]>()

  constructor(text: SearchedText) {
    this.#text = text
  }

  /** Call it for each word before asking about that word. */
  async learn(call: Connection, words: Iterable<string>): Promise<void> {
    const { language, analysis } = this.#text
    const known = remembered.get(this.#text) ?? new Map<string, readonly string[]>()
    remembered.set(this.#text, known)
    const unknown: string[] = []
    for (const word of new Set(words)) {
      const stems = known.get(word)
      if (stems) this.#stems.set(word, stems)
      else unknown.push(word)
    }
    if (unknown.length === 0) return
    const rows = await call.query<{ word: string; stems: string[] }>(sql`
      SELECT word, to_json(tsvector_to_array(to_tsvector(${language}, word))) AS stems
      FROM unnest(${unknown}::text[]) AS word`)
    if (known.size > MAX_REMEMBERED) known.clear()
    for (const row of rows) {
      const stems = row.stems.map(analysis.fold)
      for (const map of [known, this.#stems]) map.set(row.word, stems)
    }
  }

  readonly isStopWord = (word: string): boolean => this.#stems.get(word)?.length === 0

  /** Its stem, or itself if it has none. */
  readonly root = (word: string): string =>
    this.#stems.get(word)?.[0] ?? this.#text.analysis.fold(word)

  /** What a row has where it has this word. */
  readonly lexemes = (word: string): string[] => [
    ...new Set([...(this.#stems.get(word) ?? []), this.#text.analysis.fold(word)]),
  ]
}
