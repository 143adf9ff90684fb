import type { ValueType } from '@qbe-kit/core'
import { isJson, isText } from './columns.ts'
import type { Control } from './control.ts'
import type { Profile } from './sample.ts'
import type { Source } from './source-text.ts'
import { expressionOf, type Table, type Value } from './table.ts'
import { ENOUGH, LONG_TEXT, repeats, roleOf } from './text-role.ts'
import { capitalized, ending, inWords, singular } from './words.ts'

type Choice = Pick<Control, 'kind' | 'worth'> &
  Partial<Pick<Control, 'helper' | 'options' | 'args'>>

export const VALUE_TYPES: Partial<Record<string, ValueType>> = {
  int2: 'int',
  int4: 'int',
  int8: 'bigint',
  numeric: 'numeric',
  float4: 'float',
  float8: 'float',
  bool: 'boolean',
  date: 'date',
  timestamp: 'timestamp',
  timestamptz: 'timestamptz',
  uuid: 'uuid',
}

/** Values that a facet lists before it needs a box to find more. */
const LISTED = 10
const ID = ending('id | key | number | no | num | code | zip | by | sk | pk | fk')
const MONEY =
  ending(`price | total | subtotal | amount | cost | salary | balance | revenue | budget |
  fee | rate | rent | value | cents | usd | eur | gbp`)
const GRADE = ending('rating | stars | priority | severity | level | status | state | type | kind')
const BOOKKEEPING = ending(`version | revision | position | sort | order | index | seq | sequence |
  lat | latitude | lon | lng | longitude | x | y | lft | rgt | attempts | retries`)
const CHANGED = /(^| )(updated?|modified|changed|edited|synced|last)( |$)/
const HIDDEN = /(^| )(deleted|archived|discarded|verified|confirm(ed|ation)|reset|remember|locked)/
const PLACE = ending(
  'city | town | company | organi[sz]ation | author | publisher | composer | location',
)
const ADDRESS = ending('address | street | line')

/** Undefined if no built-in helper suits it. */
export function chooseHelper(table: Table, value: Value, isKey: boolean): Control | undefined {
  const { column, path, profile } = value
  const choice = isJson(column) ? forJson(table, value) : forColumn(table, value)
  if (!choice) return undefined
  const { helper = 'scalar', args = [expressionOf(value)], options = {}, kind } = choice
  const { total = 0, distinct = 0, arrays = 0 } = profile ?? {}
  const isSampled = table.sampled >= ENOUGH && column.type !== 'tsvector'
  const isIdle = isKey || (isSampled && (total === 0 || (distinct === 1 && arrays === 0)))
  const isSparse = isSampled && total < table.sampled / 4
  const worth = isIdle ? 0 : choice.worth * (isSparse ? 0.5 : 1) * (path.length > 1 ? 0.9 : 1)
  const words = path.length > 0 ? path.join(' ') : column.name
  return { words, helper, args, options, kind, worth, value }
}

/** `IN_PROGRESS` is shown as "In progress". */
/** An enum's label that is not how people write it, such as `IN_PROGRESS`. */
export const isCode = (label: string): boolean =>
  /^[A-Z\d_]{4,}$|^[a-z\d]+(_[a-z\d]+)+$/.test(label)

function optionsOf(labels: readonly string[]): Source {
  if (!labels.some(isCode)) return labels
  const shown = (label: string): string =>
    /^[A-Z\d]{1,3}$/.test(label) && !/^[A-Z]*[AEIOU][A-Z]+$/.test(label)
      ? label
      : capitalized(inWords(label)) || label
  return labels.map((label) => ({ value: label, label: shown(label) }))
}

function forColumn(table: Table, value: Value): Choice | undefined {
  const { column, words } = value
  const { labels, nameSql } = column
  const type = VALUE_TYPES[column.type]
  if (column.isArray) {
    const list = { helper: 'textArray', kind: 'category' } as const
    if (labels) return { ...list, worth: 74, options: { options: optionsOf(labels), facet: true } }
    if (!isText(column)) return type && { ...list, worth: 0, options: { type } }
    if (/(^| )(ids|urls|images|photos|keys)$/.test(words)) return { ...list, worth: 0 }
    return { ...list, worth: 76, options: { facet: true, suggest: true } }
  }
  if (labels) {
    // A domain over an enum has no operators of its own.
    const args = column.isDomain ? [`${nameSql}::${column.typeSql}`] : undefined
    const worth = /status|state/.test(words) ? 95 : 86
    return { kind: 'category', worth, args, options: { options: optionsOf(labels), facet: true } }
  }
  // Prisma's type, which holds UTC. As an instant it is filtered by the user's own days.
  if (column.declared === 'timestamp(3) without time zone') {
    return { ...typed(table, value, 'timestamptz'), args: [`${nameSql} AT TIME ZONE 'UTC'`] }
  }
  if (type) return typed(table, value, type)
  if (column.type === 'tsvector') {
    const args = [expressionOf(value), 'english']
    return { helper: 'fulltext', kind: 'text', worth: 0, args, options: { vector: true } }
  }
  return isText(column) ? forText(value) : undefined
}

/** By the kind that most values have. With `lenient`, the others count as missing. */
function forJson(table: Table, value: Value): Choice | undefined {
  const { column, path, profile } = value
  if (!profile) return undefined
  if (profile.arrays > profile.total / 2) {
    if (profile.textArrays === 0 || column.type !== 'jsonb') return undefined
    const options = { facet: true, suggest: true, json: path.length === 0 || undefined }
    return { helper: 'textArray', kind: 'category', worth: 76, options }
  }
  if (value.isText) return forText(value)
  const type = path.length > 0 ? jsonTypeOf(profile) : undefined
  const choice = type && typed(table, value, type)
  return choice && { ...choice, options: { ...choice.options, lenient: true } }
}

function jsonTypeOf(profile: Profile): ValueType | undefined {
  const { booleans, numbers, strings, ints, bigints, uuids, timestamps } = profile
  const most = Math.max(booleans, numbers, strings)
  if (most === 0) return undefined
  if (booleans === most) return 'boolean'
  if (numbers === most) return ints === numbers ? 'int' : bigints === numbers ? 'bigint' : 'numeric'
  return uuids > strings / 2 ? 'uuid' : timestamps > 0 ? 'timestamptz' : 'date'
}

function typed(table: Table, value: Value, type: ValueType): Choice {
  const { words, profile } = value
  const options = { type, facet: true }
  if (type === 'uuid') return { kind: 'text', worth: 0, options: { type } }
  if (type === 'boolean') return { kind: 'flag', worth: HIDDEN.test(words) ? 30 : 66, options }
  if (type === 'date' || type.startsWith('timestamp')) {
    const own = singular(inWords(table.relation.name))
    const isMain = words === 'date' || words.startsWith(own) || /publi|releas|start/.test(words)
    const usual = isMain ? 84 : /creat|insert/.test(words) ? 78 : /birth/.test(words) ? 55 : 74
    const worth = HIDDEN.test(words) ? 0 : CHANGED.test(words) ? 45 : usual
    return { kind: 'date', worth, options }
  }
  const isWhole = type === 'int' || type === 'bigint'
  if (isWhole && ID.test(words)) {
    return { kind: 'number', worth: 0, options: { type, control: 'number' } }
  }
  if (BOOKKEEPING.test(words)) return { kind: 'number', worth: 0, options: { type } }
  if (MONEY.test(words))
    return { kind: 'money', worth: /price|total/.test(words) ? 80 : 72, options }
  const isFew = (profile?.distinct ?? 0) <= LISTED
  if (isFew && (GRADE.test(words) ? isWhole : repeats(value) && table.sampled >= ENOUGH)) {
    return { kind: 'category', worth: 70, options: { type, facet: 'values' } }
  }
  return { kind: 'number', worth: /year|rating|score/.test(words) ? 70 : 48, options }
}

function forText(value: Value): Choice {
  const { words, profile } = value
  const { distinct = 0, longest = 0 } = profile ?? {}
  const part = { helper: 'contains', kind: 'text' } as const
  switch (roleOf(value)) {
    case 'opaque':
      return longest > LONG_TEXT ? { ...part, worth: 0 } : { kind: 'text', worth: 0 }
    case 'prose':
      return { ...part, worth: 0 }
    case 'code':
      return { ...part, worth: /mail|phone|sku|isbn/.test(words) ? 36 : 0 }
    case 'path':
      return {
        helper: 'prefix',
        kind: 'category',
        worth: 80,
        options: { delimiter: '/', facet: true },
      }
    case 'category': {
      const suggest = distinct > LISTED || undefined
      const worth =
        /status/.test(words) || value.column.isListed
          ? 95
          : /country|category|type/.test(words)
            ? 85
            : 76
      return {
        kind: 'category',
        worth: ADDRESS.test(words) ? 0 : worth,
        options: { facet: true, suggest },
      }
    }
    case 'name': {
      const worth = PLACE.test(words) ? 58 : ADDRESS.test(words) ? 0 : 32
      return { kind: 'text', worth, options: { suggest: true } }
    }
  }
}
