import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import type { Bound, Group, Test, Value } from '../criteria/tree.ts'
import { refuseHelper, type Path } from '../error.ts'
import { bind } from '../expressions/cast.ts'
import type { HelperContext } from '../helpers/definition.ts'
import { isTimestamp } from '../values/coerce.ts'
import { parseTime, toUtcText, type Time } from '../values/time.ts'
import type { Field } from './qbe.ts'

export interface Compilation {
  readonly timeZone: string
  /** What the enclosing query calls the table, where that is not its name. */
  readonly alias?: Fragment
  /** The scope of each relation, by its dotted path. */
  readonly scopes?: ReadonlyMap<string, Fragment>
  readonly schemaOf?: HelperContext['schemaOf']
  readonly conditions?: ReadonlyMap<Path, Fragment>
  readonly isCrowded?: boolean
  /** The path of the relation being compiled, with a dot after it. */
  readonly relation?: string
  /** Keep the planner from looking into lists, at the price of their indexes. */
  readonly hidesLists?: boolean
}

const OPERATORS: Record<Bound, Fragment> = { min: sql`>=`, gt: sql`>`, max: sql`<=`, lt: sql`<` }

/** Unlike NOT, this keeps the rows for which the condition is null. */
const complement = (condition: Fragment): Fragment => sql`(${condition}) IS NOT TRUE`

const anyOf = (conditions: Fragment[]): Fragment =>
  conditions.length === 1 && conditions[0] ? conditions[0] : sql.any(conditions)

export function groupCondition(group: Group<Field>, compilation: Compilation): Fragment {
  return sql.all(
    group.map((entry) => {
      if (entry.kind === 'field') return testCondition(entry.field, entry.test, compilation)
      if (entry.kind === '$not') return complement(groupCondition(entry.group, compilation))
      const conditions = entry.groups.map((inner) => groupCondition(inner, compilation))
      return entry.kind === '$or' ? sql.any(conditions) : sql.all(conditions)
    }),
  )
}

export function contextOf({ context }: Field, compilation: Compilation): HelperContext {
  const { alias, timeZone, scopes, schemaOf, isCrowded, relation = '' } = compilation
  const scopeOf = (name: string): Fragment | undefined => scopes?.get(relation + name)
  return {
    expression: context.expression,
    table: alias ?? context.table,
    timeZone,
    scopeOf,
    schemaOf,
    isCrowded,
  }
}

function testCondition(field: Field, test: Test<Field>, compilation: Compilation): Fragment {
  const condition = writeTest(field, test, compilation)
  // Anything else would be bound as a value, and the filter would silently not apply.
  if (!isFragment(condition)) {
    refuseHelper(field.about, 'must return a fragment made with sql')
  }
  const isHidden = compilation.hidesLists && 'values' in test && test.values.length > 1
  return isHidden ? sql`coalesce(${condition}, FALSE)` : condition
}

function writeTest(field: Field, test: Test<Field>, compilation: Compilation): Fragment {
  const { definition, nested } = field
  const context = contextOf(field, compilation)
  switch (test.kind) {
    case 'related':
      return relationCondition(field, test.group, compilation)
    case 'not': {
      const condition = testCondition(field, test.test, compilation)
      // EXISTS is never null, and only a plain NOT lets it become an anti-join.
      const isExists = nested ?? definition.reference?.through
      return isExists ? sql`NOT (${condition})` : complement(condition)
    }
    case 'missing': {
      const missing = nested
        ? sql`NOT (${relationCondition(field, [], compilation)})`
        : (definition.missing?.(context) ?? sql`${context.expression} IS NULL`)
      return test.missing ? missing : sql`NOT (${missing})`
    }
    case 'range':
      return sql.all(
        test.bounds.map(([bound, { spellings }]) =>
          boundCondition(field, bound, spellings[0], context),
        ),
      )
    case 'all':
      return allCondition(field, test.values, context)
    default:
      return (
        (test.values[0] && compilation.conditions?.get(test.values[0].path)) ??
        anyCondition(field, test.values, context)
      )
  }
}

function relationCondition(field: Field, group: Group<Field>, compilation: Compilation): Fragment {
  const { scopes, relation = '' } = compilation
  const path = relation + field.about.name
  const inner = groupCondition(group, { ...compilation, alias: undefined, relation: `${path}.` })
  const scope = scopes?.get(path)
  return field.definition.where(
    scope ? sql.all(scope, inner) : inner,
    contextOf(field, compilation),
  )
}

/** JSON containment compares the text as it is, so it gets no time zone. */
function timeOf({ about, definition }: Field, value: unknown): Time | undefined {
  return isTimestamp(about.type) && definition.expressionType !== 'jsonb'
    ? parseTime(value)
    : undefined
}

/** The value as a helper gets it: a time is an instant in UTC. */
export function resolveValue(field: Field, value: unknown, timeZone: string): unknown {
  const time = timeOf(field, value)
  return time ? toUtcText(time, timeZone) : value
}

function boundCondition(
  field: Field,
  bound: Bound,
  given: unknown,
  context: HelperContext,
): Fragment {
  const time = timeOf(field, given)
  // "Up to" and "after" a day both turn on the moment that the next day starts.
  const isDayEnd = time?.isDate === true && (bound === 'max' || bound === 'gt')
  const operator = OPERATORS[isDayEnd ? (bound === 'max' ? 'lt' : 'min') : bound]
  const value = time ? toUtcText(time, context.timeZone, isDayEnd ? 1 : 0) : given
  const { range, type = 'text' } = field.definition
  return typeof range === 'function'
    ? range({ operator, value }, context)
    : sql`${context.expression} ${operator} ${bind(value, type)}`
}

const dayCondition = (field: Field, day: unknown, context: HelperContext): Fragment =>
  sql.all(boundCondition(field, 'min', day, context), boundCondition(field, 'max', day, context))

function anyCondition(field: Field, given: readonly Value[], context: HelperContext): Fragment {
  const { where, whereAny, multiple, range } = field.definition
  const values: unknown[] = []
  const days: Fragment[] = []
  for (const { spellings } of given) {
    for (const value of spellings) {
      if (range && timeOf(field, value)?.isDate) days.push(dayCondition(field, value, context))
      else values.push(resolveValue(field, value, context.timeZone))
    }
  }
  const whole = multiple ? where : values.length > 1 ? whereAny : undefined
  const conditions =
    whole && values.length > 0
      ? [whole(values, context)]
      : values.map((value) => where(value, context))
  return anyOf([...conditions, ...days])
}

function allCondition(field: Field, values: readonly Value[], context: HelperContext): Fragment {
  const plain = values
    .filter(({ spellings }) => spellings.length === 1)
    .map(({ spellings }) => spellings[0])
  const conditions = values
    .filter(({ spellings }) => spellings.length > 1)
    .map((value) => anyCondition(field, [value], context))
  const { whereAll } = field.definition
  return sql.all(
    whereAll && plain.length > 0 ? [whereAll(plain, context), ...conditions] : conditions,
  )
}
