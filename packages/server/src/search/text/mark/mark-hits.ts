import type { Hit, RankRequest, SearchedText } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Interpretation } from '../interpretation.ts'
import { queryTermsOf } from '../query-terms.ts'
import { findWords } from './find-words.ts'
import { findMarks, lexemesOf, type Mark } from './marks.ts'
import { bestPassage, excerpt, marked, type Passage } from './passage.ts'
import { asStrings, readStrings } from './strings.ts'

type Marked = Required<Pick<Hit, 'snippets' | 'highlights'>>

/** One field of one hit. */
interface Markable {
  readonly string: string
  readonly isTitle: boolean
  marks: readonly Mark[]
  passage: Passage
}

const MAX_MARKED_TERMS = 40
/** A long text is read past this many characters only if they lack a passage with every term. */
const OPENING = 3000
/** The page's rows bring their text, and it is marked here: ts_headline splits words its own way. */
export const textColumn = ({ title, excerpted }: SearchedText): Fragment =>
  asStrings([title ?? sql.NULL, ...excerpted])

export async function markHits(
  request: RankRequest,
  interpretation: Interpretation,
  columns: readonly unknown[],
): Promise<Marked[]> {
  const { text, lexicon, field } = interpretation
  const rows = columns.map(readStrings)
  const terms = queryTermsOf(interpretation, interpretation.corrected)
    .slice(0, MAX_MARKED_TERMS)
    .map(({ term }) => term)
  const lexemes = lexemesOf(interpretation, terms)
  const all = rows.map((strings) =>
    strings.map((string, at): Markable => {
      const isTitle = at === 0 || !text.title || text.excerpted[at - 1] === text.title
      return { string, isTitle, marks: [], passage: bestPassage([]) }
    }),
  )

  async function mark(texts: readonly Markable[], length: number): Promise<void> {
    const words = texts.map(({ string }) =>
      findWords(string.slice(0, length), lexemes, text.analysis),
    )
    await lexicon.learn(
      request,
      words.flatMap((found) => found.map((word) => word.text)),
    )
    texts.forEach((each, at) => {
      each.marks = findMarks(interpretation, terms, each.string, words[at] ?? [], each.isTitle)
      each.passage = bestPassage(each.marks)
    })
  }

  await mark(all.flat(), OPENING)
  // Near the cut a word may be halved, and a snippet would run past it.
  const isSettled = ({ passage }: Markable): boolean =>
    passage.terms === terms.length && passage.end < OPENING - 500
  const needsMore = (each: Markable, at: number): boolean =>
    each.string.length > OPENING && (at === 0 || !isSettled(each))
  await mark(
    all.flatMap((texts) => texts.filter(needsMore)),
    Infinity,
  )

  return all.map(([title, ...others]) => {
    const hit: Marked = { snippets: {}, highlights: {} }
    if (text.title && title) hit.highlights[field.about.name] = marked(title.string, title.marks)
    const [best] = others
      .filter(({ string }) => string !== '')
      .sort((a, b) => b.passage.terms - a.passage.terms)
    if (others.length > 0)
      hit.snippets[field.about.name] = best ? excerpt(best.string, best.marks, best.passage) : []
    return hit
  })
}
