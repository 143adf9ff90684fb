import { sql } from '@qbe-kit/sql'
import { checkSearch, type CheckedSearch, type UncheckedSearch } from '../criteria/check-search.ts'
import type { Group } from '../criteria/tree.ts'
import type { Limits } from '../description.ts'
import { QbeError } from '../error.ts'
import type { HelperContext } from '../helpers/definition.ts'
import { contextOf, groupCondition, resolveValue } from './condition.ts'
import { conjuncts, listFilters } from './filters.ts'
import type { Circumstances, Field, Filter, OrderTerm, Plan } from './qbe.ts'

/**
 * The planner tries each value on its statistics, and cannot be cancelled meanwhile: 200 full lists
 * kept it busy for half a minute. A scan that takes too long can at least be stopped.
 */
const MAX_PLANNED_VALUES = 3000

const FEW_VALUES = 16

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

function partOf(
  group: Group<Field>,
  only: string | undefined,
  dropped: readonly string[],
): Group<Field> {
  return conjuncts(group).filter((entry) => {
    if (entry.kind !== 'field') return !only
    const { name } = entry.field.about
    // `all` is never dropped: its facet narrows, it does not widen.
    return (only ?? name) === name && (entry.test.kind === 'all' || !dropped.includes(name))
  })
}

function planUnder(
  checked: CheckedSearch<Field>,
  circumstances: Circumstances,
  alias?: string,
): Plan {
  const { group, order, timeZone } = checked
  const filters = listFilters(group, timeZone)
  const compilation = {
    timeZone,
    alias: alias === undefined ? undefined : sql.identifier(alias),
    isCrowded: filters.reduce((sum, { values }) => sum + values.length, 0) > FEW_VALUES,
    hidesLists: filters.reduce((sum, filter) => sum + planningCost(filter), 0) > MAX_PLANNED_VALUES,
    ...circumstances,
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
    where({ except, only, scopes } = {}) {
      const dropped = [except ?? []].flat()
      const chosen =
        only === undefined && dropped.length === 0 ? group : partOf(group, only, dropped)
      return groupCondition(chosen, scopes ? { ...compilation, scopes } : compilation)
    },
    wanted,
    orderTerm,
    context,
    resolve: (field, value) => resolveValue(field, value, timeZone),
    under: (more) => planUnder(checked, { ...circumstances, ...more }, alias),
  }
}
