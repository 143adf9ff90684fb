import type { ValueType } from '@qbe-kit/core'
import { isText, type Column } from './columns.ts'
import type { Profile } from './sample.ts'

/** A helper to write, apart from its name and its expression. */
export interface Choice {
  readonly helper: 'scalar' | 'contains' | 'prefix' | 'textArray' | 'fulltext'
  readonly options?: Readonly<Record<string, string | boolean | readonly string[]>>
  /** The type to cast the column to first. */
  readonly cast?: string
}

const VALUE_TYPES: Partial<Record<string, ValueType>> = {
  int2: 'int',
  int4: 'int',
  int8: 'bigint',
  numeric: 'numeric',
  float8: 'float',
  bool: 'boolean',
  date: 'date',
  timestamp: 'timestamp',
  timestamptz: 'timestamptz',
  uuid: 'uuid',
}

const LONG_TEXT = 200
const FEW_VALUES = 20
const PROSE_NAME = /^(body|content|description|summary|text)$/i

export function chooseForColumn(column: Column, profile: Profile | undefined): Choice | undefined {
  const { labels, isArray } = column
  const type = VALUE_TYPES[column.type]
  if (isArray) {
    if (labels) return { helper: 'textArray', options: { options: labels, facet: true } }
    if (isText(column)) return { helper: 'textArray', options: { facet: true, suggest: true } }
    return /^(int[248]|uuid)$/.test(column.type) ? { helper: 'textArray' } : undefined
  }
  if (labels) {
    // A domain over an enum has no operators of its own.
    const cast = column.isDomain ? column.typeSql : undefined
    return { helper: 'scalar', options: { options: labels, facet: true }, cast }
  }
  if (type) return typed(type)
  if (column.type === 'tsvector') return { helper: 'fulltext' }
  // As a double, the real 0.1 is not 0.1.
  if (column.type === 'float4') return { ...typed('numeric'), cast: 'numeric' }
  if (!isText(column)) return undefined
  const choice = chooseForText(column.name, profile)
  const isPlain = choice.helper === 'scalar' || /^(text|varchar)$/.test(column.type)
  return isPlain ? choice : { ...choice, cast: 'text' }
}

/** By the kind that most values have. With `lenient`, the others count as missing. */
export function chooseForProperty(profile: Profile): Choice | undefined {
  const { objects, arrays, booleans, numbers, strings, dates, timestamps } = profile
  const most = Math.max(arrays, booleans, numbers, strings)
  const lenient = { lenient: true }
  if (most === 0 || objects > most) return undefined
  if (arrays === most) {
    if (profile.textArrays === 0) return undefined
    return { helper: 'textArray', options: { facet: true, suggest: true } }
  }
  if (booleans === most) return typed('boolean', lenient)
  if (numbers === most) {
    const whole = profile.ints === numbers ? 'int' : 'bigint'
    return typed(profile.bigints === numbers ? whole : 'numeric', lenient)
  }
  if (dates + timestamps > strings / 2) return typed(timestamps ? 'timestamptz' : 'date', lenient)
  if (profile.uuids === strings) return typed('uuid', lenient)
  return chooseForText(profile.path.at(-1) ?? '', profile)
}

const typed = (type: ValueType, more?: Choice['options']): Choice => ({
  helper: 'scalar',
  options: { type, ...more, ...(type === 'boolean' && { facet: true }) },
})

function chooseForText(name: string, profile: Profile | undefined): Choice {
  const prose: Choice = { helper: 'fulltext', options: { snippet: true } }
  if (!profile) return PROSE_NAME.test(name) ? prose : { helper: 'scalar' }
  const { strings, phrases, paths, distinct, longest } = profile
  const hasPhrases = phrases > strings / 2
  // Long text would not fit the B-tree index of a scalar.
  if (longest > LONG_TEXT) return hasPhrases ? prose : { helper: 'contains' }
  if (hasPhrases && PROSE_NAME.test(name)) return prose
  if (paths === strings) return { helper: 'prefix', options: { delimiter: '/', facet: true } }
  if (distinct <= FEW_VALUES && distinct <= strings / 2) {
    return { helper: 'scalar', options: { facet: true } }
  }
  return hasPhrases ? { helper: 'contains' } : { helper: 'scalar', options: { suggest: true } }
}
