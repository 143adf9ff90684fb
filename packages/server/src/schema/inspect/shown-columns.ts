import { sql } from '@qbe-kit/sql'
import { isCode, VALUE_TYPES } from './choose-helper.ts'
import { isText, type Column } from './columns.ts'
import type { Draft, Named } from './draft.ts'
import { variableNamer } from './names.ts'
import type { Route } from './references.ts'
import { sqlOf } from './table.ts'
import { capitalized, inWords } from './words.ts'

/** One column of a hit. */
export interface Shown {
  readonly name: string
  readonly label: string
  readonly sql: string
  /** Its schema in Zod. */
  readonly schema: string
  readonly isTime: boolean
  /** The helper whose options have labels for its values. */
  readonly labelledBy?: string
}

/** What a hit holds. */
export interface ShownColumns {
  readonly key: Shown[]
  readonly title: Shown | undefined
  readonly excerpt: Shown | undefined
  readonly facts: Shown[]
}

const MAX_FACTS = 6
const EXCERPT_LENGTH = 200

function schemaOf({ type, isArray, notNull }: Column): string {
  const isNumber = /^(int[24]|float[48])$/.test(type)
  const item = isNumber ? 'z.number()' : type === 'bool' ? 'z.boolean()' : 'z.string()'
  return (isArray ? `z.array(${item}.nullable())` : item) + (notNull ? '' : '.nullable()')
}

const quoted = (name: string): string => sql.identifier(name).inline()

function nameThrough({ table }: Draft, { own, through, target, key, title }: Route): string {
  const from = ({ schema, name, visible }: typeof table.relation): string =>
    visible ? quoted(name) : `${quoted(schema)}.${quoted(name)}`
  const mine = `${quoted(table.relation.name)}.${own.nameSql}`
  const value = through
    ? `(SELECT ${through.to.nameSql} FROM ${from(through.table.relation)} step WHERE step.${through.from.nameSql} = ${mine})`
    : mine
  return `(SELECT ${title?.sql ?? 'NULL'} FROM ${from(target.relation)} other WHERE other.${key.nameSql} = ${value})`
}

export function showColumns(draft: Draft): ShownColumns {
  const { table, key, title, box, shown, byTitle } = draft
  const nameColumn = variableNamer()
  const show = (words: string, text: string, schema = 'z.string().nullable()'): Shown => {
    const label = capitalized(inWords(words))
    return { name: nameColumn(words), label, sql: text, schema, isTime: false }
  }
  const showColumn = (words: string, column: Column): Shown => {
    const isPlain = isText(column) || column.labels !== null || column.type in VALUE_TYPES
    if (!isPlain) return show(words, `${column.nameSql}::text`)
    // Prisma's Decimal has 30 places.
    if (/^numeric\(\d+,\d\d\)$/.test(column.declared))
      return show(words, `trim_scale(${column.nameSql})`)
    const isTime = column.type.startsWith('timestamp') && !column.isArray
    return { ...show(words, column.nameSql, schemaOf(column)), isTime }
  }
  const factOf = (control: Named): Shown[] => {
    const { name, value, helper } = control
    if ('route' in control) {
      return control.route.many ? [] : [show(name, nameThrough(draft, control.route))]
    }
    if (!value || control === byTitle || value === title?.fallback) return []
    if (!value.column.type.startsWith('json')) {
      const labelledBy = value.column.labels?.some(isCode) ? name : undefined
      return [{ ...showColumn(name, value.column), labelledBy }]
    }
    return helper === 'textArray' ? [] : [show(name, sqlOf(value))]
  }
  return {
    key: table.columns
      .filter(({ name }) => key.columns.includes(name))
      .map((column) => showColumn(column.name, column)),
    title: title && show('title', title.sql),
    excerpt: box?.prose && show('excerpt', `left(${sqlOf(box.prose)}, ${EXCERPT_LENGTH})`),
    facts: shown.flatMap(factOf).slice(0, MAX_FACTS),
  }
}
