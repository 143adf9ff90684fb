import { sql, type Fragment } from '@qbe-kit/sql'
import { checkSearch, type CheckedSearch, type UncheckedSearch } from '../criteria/check-search.ts'
import type { Limits } from '../description.ts'
import { QbeError, type Path } from '../error.ts'
import type { HelperContext } from '../helpers/definition.ts'
import { contextOf, groupCondition, resolveValue } from './condition.ts'
import type { Field } from './field.ts'
import { listFilters, ownOf, without, type Filter } from './filters.ts'

/** One expression to sort by. */
export interface OrderTerm {
  readonly field: Field
  readonly expression: Fragment
  readonly descending: boolean
}

/** What a server knows about a call beside its input. */
export interface Circumstances {
  /** The scope of each relation and reference, by its dotted path. */
  readonly scopes?: ReadonlyMap<string, Fragment>
  /** Where each extension is installed. */
  readonly schemaOf?: HelperContext['schemaOf']
  /** What typed text was taken to mean: the condition for a value, by the `path` in its filter. */
  readonly conditions?: ReadonlyMap<Path, Fragment>
  /** The score of each helper whose text was interpreted. */
  readonly ranks?: ReadonlyMap<Field, Fragment>
}

/** A checked search, for a program that builds whole statements, as `@qbe-kit/server` does. */
export interface Plan {
  readonly timeZone: string
  /** What its relative dates count from, if it has any. */
  readonly now?: number
  readonly filters: readonly Filter[]
  /** What `orderBy` asked for, without the orders that lack their criterion. */
  readonly order: readonly OrderTerm[]
  /** The conditions, or all `except` or `only` one helper's own; with each relation's scope by path. */
  where(options?: {
    except?: string | readonly string[]
    only?: string
    scopes?: ReadonlyMap<string, Fragment>
  }): Fragment
  /** The values that rows are wanted to match, anywhere in the search, as they are bound. */
  wanted(field: Field): unknown[]
  /** Nothing when the order needs a criterion that the search lacks. */
  orderTerm(field: Field, descending: boolean): OrderTerm[]
  context(field: Field): HelperContext
  /** A value as the helper would get it: a date against a timestamp is the start of that day. */
  resolve(field: Field, value: unknown): unknown
  /** The same search, whose conditions, orders and contexts take these into account. */
  under(circumstances: Circumstances): Plan
}

/**
 * The planner tries each value on its statistics, and cannot be cancelled meanwhile: 200 full lists
 * kept it busy for half a minute. A scan that takes too long can at least be stopped.
 */
const MAX_PLANNED_VALUES = 3000

const planningCost = ({ field, values }: Filter): number =>
  values.length * (field.definition.costly ? 10 : 1)

export function createPlan(
  fields: ReadonlyMap<string, Field>,
  limits: Limits,
  search: UncheckedSearch,
  alias?: string,
): Plan {
  const checked = checkSearch(fields, limits, search)
  if (checked.issues.length > 0) throw QbeError.invalid(checked.issues)
  return planUnder(checked, {}, alias)
}

function planUnder(
  checked: CheckedSearch<Field>,
  circumstances: Circumstances,
  alias?: string,
): Plan {
  const { group, order, timeZone } = checked
  const filters = listFilters(group, timeZone)
  const compilation = {
    ...circumstances,
    timeZone,
    alias: alias === undefined ? undefined : sql.identifier(alias),
    hidesLists: filters.reduce((sum, filter) => sum + planningCost(filter), 0) > MAX_PLANNED_VALUES,
  }
  const context = (field: Field): HelperContext => contextOf(field, compilation)

  const wanted = (field: Field): unknown[] =>
    filters
      .filter(
        ({ name, kind, isNegated }) => name === field.about.name && kind !== 'range' && !isNegated,
      )
      .flatMap(({ values }) => values.map(({ bound }) => bound))

  function orderTerm(field: Field, descending: boolean): OrderTerm[] {
    const { order: write, multiple, ranked } = field.definition
    const values = wanted(field)
    if (!write || (field.about.order !== 'value' && values.length === 0)) return []
    const rank = circumstances.ranks?.get(field)
    if (rank) return [{ field, expression: rank, descending }]
    const scores = (multiple ? [values] : ranked ? values : [values[0]]).map((value) =>
      write(value, context(field)),
    )
    // A row found by another alternative has no score, which is not the same as having no value.
    const expression = sql` + `.join(
      ranked ? scores.map((score) => sql`coalesce(${score}, '0')`) : scores,
    )
    return [{ field, expression: sql`(${expression})`, descending }]
  }

  return {
    timeZone,
    now: checked.now,
    filters,
    order: [...order].flatMap(([field, descending]) => orderTerm(field, descending)),
    where({ except, only, scopes = circumstances.scopes } = {}) {
      const others = [except ?? []].flat().reduce(without, group)
      const chosen = only === undefined ? others : ownOf(others, only)
      return groupCondition(chosen, { ...compilation, scopes })
    },
    wanted,
    orderTerm,
    context,
    resolve: (field, value) => resolveValue(field, value, timeZone),
    under: (more) => planUnder(checked, { ...circumstances, ...more }, alias),
  }
}
