import type { Hit } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call, Row } from '../../call/call.ts'
import type { Reading } from '../reading.ts'
import { soughtIn } from '../subject.ts'
import { findWords } from './find-words.ts'
import { findMarks, lexemesOf } from './marks.ts'
import { bestPassage, excerpt, marked } from './passage.ts'
import { asStrings, readStrings } from './strings.ts'

type Marked = Required<Pick<Hit, 'snippets' | 'highlights'>>

const MAX_MARKED_TERMS = 40
const columnOf = (at: number): string => `qbe_text_${at}`

/** The page's rows bring their text, and it is marked here: ts_headline splits words its own way. */
export function textColumns({ readings }: Call): Fragment[] {
  return readings.map(
    ({ text }, at) =>
      sql`${asStrings([text.title ?? sql.NULL, ...text.excerpted])} AS ${sql.raw(columnOf(at))}`,
  )
}

export async function markHits(call: Call, rows: readonly Row[]): Promise<Marked[]> {
  const hits = rows.map((): Marked => ({ snippets: {}, highlights: {} }))
  for (const [at, reading] of call.readings.entries()) {
    await markWith(
      call,
      reading,
      rows.map((row) => readStrings(row[columnOf(at)])),
      hits,
    )
  }
  return hits
}

async function markWith(
  call: Call,
  reading: Reading,
  rows: string[][],
  hits: Marked[],
): Promise<void> {
  const { text, lexicon, field } = reading
  const terms = soughtIn(reading, reading.corrected)
    .slice(0, MAX_MARKED_TERMS)
    .map(({ term }) => term)
  const lexemes = lexemesOf(reading, terms)
  const words = rows.map((strings) =>
    strings.map((string) => findWords(string, lexemes, text.analysis)),
  )
  await lexicon.learn(
    call,
    words.flatMap((row) => row.flatMap((found) => found.map((word) => word.text))),
  )

  hits.forEach((hit, row) => {
    const [title, ...others] = (rows[row] ?? []).map((string, at) => {
      const isTitle = at === 0 || !text.title || text.excerpted[at - 1] === text.title
      return { string, marks: findMarks(reading, terms, string, words[row]?.[at] ?? [], isTitle) }
    })
    if (text.title && title) hit.highlights[field.about.name] = marked(title.string, title.marks)
    const [best] = others
      .filter(({ string }) => string !== '')
      .map((other) => ({ ...other, passage: bestPassage(other.marks) }))
      .sort((a, b) => b.passage.terms - a.passage.terms)
    if (others.length > 0)
      hit.snippets[field.about.name] = best ? excerpt(best.string, best.marks, best.passage) : []
  })
}
