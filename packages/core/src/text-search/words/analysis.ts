import { sql, type Fragment } from '@qbe-kit/sql'
import { ACCENTS, GAP, IGNORED, MARKS, RAISED, TYPED_AS, UNSPACED } from './characters.ts'

// From a row's text to lexemes, with immutable built-ins alone, so that it needs no set-up and can
// be indexed. Each step takes the result of the one before.

type Replacement = readonly [pattern: string, by: string]

/** Letter case and character classes are then Unicode's, whatever the database's locale. */
export const UNICODE: Fragment = sql`COLLATE "und-x-icu"`

const gap = ` ${GAP} `
const STRING = String.raw`"(?:[^"\\]|\\.)*"`
const CASED = '[[:lower:][:upper:][:digit:]]*'
/** Where the parts of a compound meet: `PondLogger`, `XMLParser`, `v3`, `10kg`. */
const JOINTS = [
  ['[[:lower:]]', '[[:upper:]]'],
  ['[[:upper:]]', '[[:upper:]][[:lower:]]{2}'],
  ['[A-Za-z]', '[0-9]'],
  ['[0-9]', '[A-Za-z]'],
] as const
const anyJoint = JOINTS.map(([before, after]) => before + after).join('|')
const TITLE_LENGTH = sql`2000`

function replaced(text: Fragment, ...replacements: Replacement[]): Fragment {
  return replacements.reduce(
    (before, [pattern, by]) =>
      sql`regexp_replace(${before}, ${sql.escape(pattern)}, ${sql.escape(by)}, 'g')`,
    text,
  )
}

/** The text of JSON or of an array becomes its items, without keys or escapes. Other text stays. */
export function items(text: Fragment): Fragment {
  const structured = String.raw`^(?:[[{](?:[][{}\s\d.,-]|null)*".*[]}]|\{[^\s"{}\\]*(?:,".*)?\})$`
  const apart = replaced(
    text,
    [String.raw`${STRING}\s*:\s*|(${STRING})|\m(?:true|false|null|NULL)\M|,`, String.raw`\1${gap}`],
    [String.raw`\\(?:[bfnrt\\]|u....)`, ' '],
  )
  return sql`CASE WHEN ${text} ~ ${sql.escape(structured)} THEN ${apart} ELSE ${text} END`
}

/** Normalizing can make a text longer, so it is cut before and after. */
export function normalized(text: Fragment, length: Fragment): Fragment {
  const spaced = replaced(sql`left(${text}, ${length})`, [RAISED, String.raw`\1 \2`])
  return replaced(sql`left(normalize(${spaced}, NFKC), ${length})`, [IGNORED, ''])
}

/** Adds the other reading of each compound: `Pond Logger` for `PondLogger`, `OPond` for `O'Pond`. */
export function withCompounds(text: Fragment, length: Fragment): Fragment {
  const compound = String.raw`${CASED}(?:${anyJoint}|[[:alpha:]]['’][[:alpha:]])${CASED}(?:\.[0-9]+)*`
  const marked = replaced(text, [compound, '\u0001\\&\u0002'])
  const readings = replaced(
    sql`E'\x02' || ${marked} || E'\x01'`,
    [String.raw`\u0002[^\u0001]*\u0001`, gap],
    [JOINTS.map(([before, after]) => `${before}(?=${after})`).join('|'), String.raw`\& `],
    ["['’]", ''],
  )
  return sql`${text} || left(${readings}, ${length} / 8) || ${sql.escape(gap)}`
}

/** ASCII with no compound, name or structure, for which most steps would change nothing. */
export function isPlain(text: Fragment): Fragment {
  const special = String.raw`[^ -~\n]|[+#]|[[{].*[]}]|[A-Za-z]'[A-Za-z]|${anyJoint}`
  return sql`${text} !~ ${sql.escape(special)}`
}

/** Lower-case words with only spaces between, which leaves PostgreSQL's parser nothing to guess. */
export function words(text: Fragment): Fragment {
  return unpunctuated(named(spacedOut(lowered(text))))
}

export const lowered = (text: Fragment): Fragment => sql`replace(lower(${text}), E'\u0307', '')`

/** Each character of a script without spaces becomes a word, and its words phrases. */
export const spacedOut = (text: Fragment): Fragment => replaced(text, [UNSPACED, String.raw` \& `])

/** C++ and C# are not C. */
export const named = (text: Fragment): Fragment =>
  replaced(
    text,
    [String.raw`\m([a-z])\+\+`, String.raw`\1plusplus `],
    [String.raw`\m([a-z])#(?![[:alnum:]])`, String.raw`\1sharp `],
  )

export const unpunctuated = (text: Fragment): Fragment =>
  replaced(text, [`[^ [:alnum:]${MARKS}]+`, ' '])

/** Accents go last, since stemmers and stop lists need them. */
export function folded(text: Fragment): Fragment {
  const bare = sql`normalize(${replaced(sql`normalize(${text}, NFD)`, [ACCENTS, ''])}, NFC)`
  return Object.entries(TYPED_AS).reduce(
    (before, [letter, by]) => sql`replace(${before}, ${sql.escape(letter)}, ${sql.escape(by)})`,
    bare,
  )
}

export const isSimple = (language: Fragment): boolean => language.inline() === "'simple'"

/** Each word as it is written and as its stem, at the same position, as the text of a tsvector. */
export function lexemes(spaced: Fragment, language: Fragment): Fragment {
  const parsed = (config: Fragment): Fragment => sql`to_tsvector(${config}, ${spaced})::text`
  const written = parsed(sql`'simple'`)
  const both = isSimple(language) ? written : sql`${written} || ' ' || ${parsed(language)}`
  return sql`(${both}) ${UNICODE}`
}

/** One lexeme for each short field or item, whole: `=great crested newt`. */
export function titles(text: Fragment): Fragment {
  return titleLexemes(folded(words(normalized(text, TITLE_LENGTH))))
}

/** The same for text that `isPlain`. */
export const plainTitles = (text: Fragment): Fragment =>
  titleLexemes(unpunctuated(sql`lower(left(${text}, ${TITLE_LENGTH}))`))

function titleLexemes(spaced: Fragment): Fragment {
  const listed = replaced(
    sql`${sql.escape(gap)} || ${spaced} || ${sql.escape(gap)}`,
    [`(?: +${GAP})+ +`, '|='],
    [' +', ' '],
    ['=[^|]{150,}', '='],
  )
  return sql`array_to_tsvector(string_to_array('=' || ${listed}, '|'))`
}

export const joined = (texts: readonly Fragment[]): Fragment =>
  sql` || ${sql.escape(gap)} || `.join(texts)

export const withoutGaps = (vector: Fragment): Fragment =>
  sql`ts_delete(${vector}, ${sql.escape(`{${GAP},=}`)}::text[])`
