import { sql, type Fragment } from '@qbe-kit/sql'

type Fold = (text: Fragment) => Fragment

const MAX_EDITED_LENGTH = 24
/** A pattern with fewer letters finds too much, and may hold no trigram for the index. */
const MIN_KEPT_LETTERS = 5
const CONTROLS = Array.from({ length: MAX_EDITED_LENGTH + 2 }, (_, at) =>
  String.fromCharCode(at + 1),
)

/**
 * Characters that find each other, though no one mapping of case joins them: Turkish i, Greek
 * sigma and quotes. As escapes they are read by JavaScript, and by PostgreSQL in any encoding.
 */
const ALIKE = [
  String.raw`[Ii\u0130\u0131]`,
  String.raw`[\u03a3\u03c2\u03c3]`,
  String.raw`['\u2018\u2019\u02bc]`,
  String.raw`["\u201c\u201d\u201e]`,
]
const SPECIAL = String.raw`[\][\\^$.|?*+(){}]`

/** A regular expression for any of these texts, each taken as it is. */
export function anySubstring(texts: readonly string[], unaccent?: Fold): Fragment {
  if (!unaccent) {
    const patterns = texts.map((text) =>
      ALIKE.reduce(
        (pattern, alike) => pattern.replace(new RegExp(alike, 'g'), alike),
        text.replace(new RegExp(SPECIAL, 'g'), '\\$&'),
      ),
    )
    return sql`${patterns.join('|')}`
  }
  // Escaped last, since unaccent can itself make a special character. It leaves only sigma to join.
  const escaped = texts.map(
    (text) =>
      sql`regexp_replace(${unaccent(sql`${text}::text`)}, ${sql.escape(SPECIAL)}, E'\\\\\\&', 'g')`,
  )
  const sigma = ALIKE[1] as string
  return sql`regexp_replace(${sql` || '|' || `.join(escaped)}, ${sql.escape(sigma)}, ${sql.escape(sigma.replaceAll('\\', '\\\\'))}, 'g')`
}

/** LIKE patterns for the texts that are one slip away, or nothing if the text is too short or long. */
export function nearPatterns(text: string, fold: Fold): Fragment | undefined {
  const edits = oneEditFrom(text)
  if (edits.length === 0) return undefined
  // One parameter holds all the patterns, parted by two control characters that the text lacks.
  const [gap = '', end = ''] = CONTROLS.filter((control) => !text.includes(control))
  const joined = edits.map((pieces) => pieces.join(gap)).join(end)
  const escaped = sql`regexp_replace(${fold(sql`${joined}::text`)}, E'[%_\\\\]', E'\\\\\\&', 'g')`
  return sql`string_to_array('%' || replace(replace(${escaped}, ${gap}, '_'), ${end}, ${`%${end}%`}) || '%', ${end})`
}

/** Pieces of text with any one character between them. */
type Pattern = readonly string[]

/** One slip in a short word spoils most of its trigrams, so similarity alone would miss it. */
function oneEditFrom(text: string): Pattern[] {
  const letters = Array.from(text)
  if (letters.length < 4 || letters.length > MAX_EDITED_LENGTH) return []
  const from = (at: number): string => letters.slice(at).join('')
  return letters.flatMap((letter, at) => {
    const before = letters.slice(0, at).join('')
    const edits = [[before + (letters[at + 1] ?? '') + letter + from(at + 2)]]
    if (letters.length >= MIN_KEPT_LETTERS) edits.push([before, from(at)])
    if (letters.length > MIN_KEPT_LETTERS)
      edits.push([before + from(at + 1)], [before, from(at + 1)])
    return edits
  })
}
