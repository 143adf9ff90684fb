import type { Value } from './table.ts'
import { ending } from './words.ts'

/**
 * `opaque`: an id or an address that nobody types. `code`: one that people do, such as an email.
 * `category`: one of a few values. `path`: a place in a tree. `name`: any other short text.
 */
export type TextRole = 'opaque' | 'code' | 'category' | 'path' | 'prose' | 'name'

/** With fewer sampled values, the name is all there is to go by. */
export const ENOUGH = 20
const FEW_VALUES = 30
const SOME_VALUES = 200
/** Longer text may not fit the B-tree index of a scalar. */
export const LONG_TEXT = 500

const OPAQUE = ending(`id | uuid | guid | cuid | key | slug | hash | digest | checksum | sha | md5 |
  etag | url | uri | href | link | website | homepage | image | avatar | photo | picture | icon | logo |
  thumbnail | cover | ip | ip address | user agent | fax | by`)
const CODE =
  ending(`e ?mail | e ?mail address | phone | telephone | mobile | sku | isbn | ean | upc |
  barcode | code | number | no | num | ref | reference | serial | zip | postcode | zipcode`)
const CATEGORY = ending(`status | state | stage | type | kind | category | genre | class | role |
  priority | severity | level | tier | plan | country | region | province | department | brand |
  (country|currency|language|status) code | currency | language | lang | locale | colou?r | size |
  gender | channel | source | method | format | visibility | condition | industry | rating`)
const PROSE = ending(`body | content | description | desc | summary | excerpt | abstract | text |
  notes? | comments? | message | bio | biography | about | details | overview | synopsis | plot |
  remarks | instructions | markdown | html | review | answer`)

/** Whether the sampled values repeat enough for a list of them to help. */
export function repeats({ profile }: Value): boolean {
  if (!profile) return false
  const { distinct, total } = profile
  if (distinct <= FEW_VALUES) return distinct <= total / 2
  return distinct <= SOME_VALUES && distinct <= total / 5
}

export function roleOf(value: Value): TextRole {
  const { words, profile, column } = value
  const { strings = 0, phrases = 0, paths = 0, opaque = 0, length = 0, longest = 0 } = profile ?? {}
  const isSampled = strings >= ENOUGH
  const hasPhrases = phrases > strings / 2
  if (column.isListed && value.path.length === 0) return 'category'
  if (OPAQUE.test(words) || opaque > strings / 2) {
    return words.endsWith(' by') && hasPhrases ? 'name' : 'opaque'
  }
  if (length > 100 || longest > LONG_TEXT) return hasPhrases ? 'prose' : 'opaque'
  if (PROSE.test(words) && (hasPhrases || !isSampled)) return 'prose'
  if (strings > 0 && paths === strings) return 'path'
  if (CATEGORY.test(words)) {
    const isVaried = isSampled && !repeats(value) && (profile?.distinct ?? 0) > FEW_VALUES
    if (!isVaried) return 'category'
  }
  if (CODE.test(words)) return 'code'
  return repeats(value) && strings >= ENOUGH / 2 ? 'category' : 'name'
}
