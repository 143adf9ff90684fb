import type { Article } from '../common/corpus.ts'
import { seeded } from '../common/random.ts'

/** A row to search. `article` is the title of the article that its text is from. */
export interface TextRow {
  readonly id: number
  readonly title: string
  readonly body: string
  readonly section: string | null
  readonly keywords: readonly string[]
  readonly article: string
}

const SENTENCES = { fewest: 2, most: 15 }
const TITLE_WORDS = { fewest: 2, most: 5 }

/** Prose alone: headings, captions and tables have no full stop, or are too short or too long. */
function sentencesOf(text: string): string[] {
  return text
    .split(/\n\s*\n/)
    .flatMap((paragraph) =>
      paragraph
        .replace(/\s+/g, ' ')
        .trim()
        .split(/(?<=[.!?]) (?=\p{Lu})/u),
    )
    .filter((sentence) => /[.!?]$/.test(sentence) && sentence.length > 30 && sentence.length < 500)
}

const labelsOf = (article: Article): Pick<TextRow, 'section' | 'keywords' | 'article'> => ({
  section: article.path?.split('/').find(Boolean) ?? null,
  keywords: article.keywords ?? [],
  article: article.title,
})

/**
 * Rows of 2 to 15 successive sentences of one article, under a title of their words. The same corpus
 * gives the same rows, and a smaller count gives the first rows of a larger one.
 */
export function* sentenceRows(corpus: readonly Article[], count: number): Generator<TextRow> {
  const sources = corpus
    .map((article) => ({ labels: labelsOf(article), sentences: sentencesOf(article.text) }))
    .filter(({ sentences }) => sentences.length >= SENTENCES.fewest)
  if (sources.length === 0) throw new Error('The corpus has no article with two sentences.')
  const random = seeded(1)
  const between = ({ fewest, most }: typeof SENTENCES): number =>
    fewest + random.below(most - fewest + 1)
  for (let id = 1; id <= count; id++) {
    const { labels, sentences } = random.pick(sources)
    const length = Math.min(between(SENTENCES), sentences.length)
    const first = random.below(sentences.length - length + 1)
    const body = sentences.slice(first, first + length).join(' ')
    const words = body.match(/\p{L}{4,}/gu) ?? body.split(' ')
    const title = Array.from({ length: between(TITLE_WORDS) }, () => random.pick(words)).join(' ')
    yield { id, title, body, ...labels }
  }
}

/** Whole articles, each so many times. */
export function* longRows(corpus: readonly Article[], copies: number): Generator<TextRow> {
  for (let copy = 0; copy < copies; copy++) {
    for (const [at, article] of corpus.entries()) {
      const id = copy * corpus.length + at + 1
      yield { id, title: article.title, body: article.text, ...labelsOf(article) }
    }
  }
}
