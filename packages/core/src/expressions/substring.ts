import { sql, type Fragment } from '@qbe-kit/sql'
import { folding, type UnaccentOptions } from './unaccent.ts'

type Fold = (text: Fragment) => Fragment

const MAX_EDITED_LENGTH = 24
/** A pattern with fewer letters finds too much, and may hold no trigram for the index. */
const MIN_KEPT_LETTERS = 5
const CONTROLS = Array.from({ length: MAX_EDITED_LENGTH + 2 }, (_, at) =>
  String.fromCharCode(at + 1),
)

const SIGMA = String.raw`[\u03a3\u03c2\u03c3]`
/**
 * Characters that find each other, though no one mapping of case joins them: Turkish i, Greek
 * sigma and quotes. As escapes they are read by JavaScript, and by PostgreSQL in any encoding.
 */
const ALIKE = [
  String.raw`[Ii\u0130\u0131]`,
  SIGMA,
  String.raw`['\u2018\u2019\u02bc]`,
  String.raw`["\u201c\u201d\u201e]`,
]
const SPECIAL = String.raw`[\][\\^$.|?*+(){}]`

/** Escaped last, since unaccent can itself make a wildcard: ％ becomes %. */
const escaped = (text: string, fold: Fold): Fragment =>
  sql`regexp_replace(${fold(sql`${text}::text`)}, E'[%_\\\\]', E'\\\\\\&', 'g')`

/** Whether the text, already folded, has this part in any letter case. */
export function hasPart(
  text: Fragment,
  part: string,
  options: UnaccentOptions,
  isCrowded = false,
): Fragment {
  const fold = folding(options)
  // Unaccent leaves only the sigmas to join.
  const alike = new RegExp(options.unaccent ? SIGMA : ALIKE.join('|'), 'g')
  if (part.search(alike) < 0) return sql`${text} ILIKE '%' || ${escaped(part, fold)} || '%'`
  const exact = sql`${text} ~* ${options.unaccent ? foldedPattern(part, fold) : pattern(part)}`
  if (!isCrowded) return exact
  // PostgreSQL keeps only 32 patterns compiled, so of many, each is tried on the likely rows alone.
  const loose = sql`replace(${escaped(part.replace(alike, '\u0001'), fold)}, chr(1), '%')`
  return sql`${text} ILIKE '%' || ${loose} || '%' AND ${exact}`
}

function pattern(part: string): string {
  return ALIKE.reduce(
    (text, alike) => text.replace(new RegExp(alike, 'g'), alike),
    part.replace(new RegExp(SPECIAL, 'g'), '\\$&'),
  )
}

function foldedPattern(part: string, fold: Fold): Fragment {
  const plain = sql`regexp_replace(${fold(sql`${part}::text`)}, ${sql.escape(SPECIAL)}, E'\\\\\\&', 'g')`
  return sql`regexp_replace(${plain}, ${sql.escape(SIGMA)}, ${sql.escape(SIGMA.replaceAll('\\', '\\\\'))}, 'g')`
}

/** LIKE patterns for the texts that are one slip away, or nothing if the text is too short or long. */
export function nearPatterns(text: string, fold: Fold): Fragment | undefined {
  const edits = oneEditFrom(text)
  if (edits.length === 0) return undefined
  // One parameter holds all the patterns, parted by two control characters that the text lacks.
  const [gap = '', end = ''] = CONTROLS.filter((control) => !text.includes(control))
  const joined = edits.map((pieces) => pieces.join(gap)).join(end)
  const withGaps = sql`replace(${escaped(joined, fold)}, ${gap}, '_')`
  const unanchored = sql`'%' || replace(${withGaps}, ${end}, ${`%${end}%`}) || '%'`
  return sql`string_to_array(${unanchored}, ${end})`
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
