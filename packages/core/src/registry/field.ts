import { sql } from '@qbe-kit/sql'
import { refuseHelper } from '../error.ts'
import type { Helper, Helpers } from '../helpers/define-helper.ts'
import type { HelperContext, TableName } from '../helpers/definition.ts'
import { RESERVED_NAMES } from '../url/names.ts'
import { isValueType, VALUE_TYPES } from '../values/coerce.ts'
import { describeField } from './describe-field.ts'
import { objectName } from './object-name.ts'
import type { Field } from './qbe.ts'
import { refiner } from './refine.ts'
import { bareName } from './table.ts'

export function createField(
  name: string,
  helper: Partial<Helper> | undefined,
  {
    table,
    key,
    document,
    helpers,
  }: { table: TableName; key?: readonly string[]; document?: string; helpers?: Helpers },
): Field {
  const refuse = (problem: string): never => refuseHelper({ name }, problem)
  if (!/^[A-Za-z]\w*$/.test(name))
    refuse('needs a name of letters, digits and _, starting with a letter')
  if (RESERVED_NAMES.includes(name))
    refuse(`has a name that URLs use: ${RESERVED_NAMES.join(', ')}`)
  const definition =
    helper?.define?.({ name, table, key, document, helpers }) ??
    refuse('is not a helper; see defineHelper')
  const { type = 'text', expression, facetSource } = definition
  if (typeof definition.where !== 'function') refuse('needs a where function')
  if (!isValueType(type) && type !== 'any' && !definition.input && !definition.options) {
    refuse(
      `needs an input schema for the type "${type}". Types that need none: ${VALUE_TYPES.join(', ')}`,
    )
  }
  if (!expression && (definition.stored || definition.range === true))
    refuse('needs an expression for stored or range')
  if (!(expression ?? facetSource) && (definition.facet || definition.suggest)) {
    refuse('needs an expression or a facetSource for facet or suggest')
  }

  // Quoted once, so that the query and the index hold the very same text.
  const text = expression?.inline() ?? 'NULL'
  const generated = {
    type: sql.typeName(definition.expressionType ?? type).inline(),
    expression: text,
  }
  const stored = `${generated.type} GENERATED ALWAYS AS (${text}) STORED`
  const column = definition.stored
    ? { name: objectName(name, stored), definition: stored, generated }
    : undefined
  const context: HelperContext = {
    expression: column
      ? sql.identifier(column.name)
      : sql.raw(isEnclosed(text) ? text : `(${text})`),
    table: sql.identifier(bareName(table)),
    timeZone: 'UTC',
  }
  return {
    about: describeField(name, definition, context),
    definition,
    context,
    column,
    nested: definition.nested?.fields,
    refine: refiner(name, definition),
  }
}

/** Whether it is a name, or one pair of parentheses, and so needs no more. */
function isEnclosed(text: string): boolean {
  const bare = text.replace(/"[^"]*"|'[^']*'/g, 'x')
  let depth = 0
  return (
    /^\w+$/.test(bare) ||
    Array.from(bare).every((character, at) => {
      depth += character === '(' ? 1 : character === ')' ? -1 : 0
      return depth > 0 || at === bare.length - 1
    })
  )
}
