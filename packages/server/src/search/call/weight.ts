import type { Filter, Plan } from '@qbe-kit/core'
import type { SearchLimits } from '../options.ts'
import { refuseInput } from './refuse-input.ts'

/** PostgreSQL takes 65,535 in a statement, which also has orders, facets and the scope to bind. */
export const MAX_PARAMETERS = 30_000
/** More conditions than a person enters by hand. */
const MANY_CONDITIONS = 20
const DAY = /^(today|[\d-]+$)/

/** The values that each become a condition, where others share one array. */
function separateValues({ field, kind, values }: Filter): Filter['values'] {
  const { whereAny, multiple } = field.definition
  if (kind !== 'one' && kind !== 'any') return []
  if (!whereAny && !multiple) return values
  const hasDays = field.about.range && field.about.type.startsWith('timestamp')
  return hasDays ? values.filter(({ given }) => DAY.test(String(given))) : []
}

export function isLarge({ filters }: Plan): boolean {
  const conditions = filters.map((filter) => Math.max(separateValues(filter).length, 1))
  return conditions.reduce((sum, count) => sum + count, 0) > MANY_CONDITIONS
}

/**
 * The limits multiply: 200 lists of 1,000 values pass each of them. This refuses what could only
 * fail or time out, and stops counting there, so the statement is never built.
 */
export function checkWeight(plan: Plan, limits: SearchLimits): void {
  checkRanked(plan, limits)
  checkSqlLength(plan, limits)
  if (!isLarge(plan)) return
  let parameters = 0
  for (const filter of plan.filters) {
    const { definition } = filter.field
    const context = plan.context(filter.field)
    for (const { bound, path } of separateValues(filter)) {
      parameters += definition.whereAny ? 2 : definition.where(bound, context).query().values.length
      if (parameters <= MAX_PARAMETERS) continue
      const message = `The search needs more than ${MAX_PARAMETERS} SQL parameters (the parameters limit). Give fewer values.`
      refuseInput(path, 'limit_exceeded', message, { limit: 'parameters', max: MAX_PARAMETERS })
    }
  }
}

/** The memory that PostgreSQL takes to plan a search box's condition follows the length of its SQL. */
function checkSqlLength(plan: Plan, { sqlLength: max = Infinity }: SearchLimits): void {
  const texts = plan.filters.flatMap(({ field, values }) =>
    field.definition.text ? values.map((value) => ({ field, ...value })) : [],
  )
  let length = 0
  // One text is bounded by its own length, and is always answered.
  for (const { field, bound, path } of texts.slice(1)) {
    length += field.definition.where(bound, plan.context(field)).query().text.length
    if (length <= max) continue
    const message = `The text needs more than ${max} characters of SQL (the sqlLength limit). Give fewer words or texts.`
    refuseInput(path, 'limit_exceeded', message, { limit: 'sqlLength', max })
  }
}

/** Each full-text value is parsed, matched and ranked on its own, so all of them share the limits. */
function checkRanked({ filters }: Plan, limits: SearchLimits): void {
  const ranked = filters.filter(({ field }) => field.definition.ranked)
  if (ranked.length === 0) return
  const texts = ranked.flatMap(({ values }) => values)
  const most = Math.max(limits.listLength, limits.conditions)
  const extra = texts[most]
  if (extra) {
    const message = `At most ${most} full-text values are allowed in one search (the listLength limit).`
    refuseInput(extra.path, 'limit_exceeded', message, { limit: 'listLength', max: most })
  }
  const max = limits.conditions * limits.textLength
  let characters = 0
  for (const { given, path } of texts) {
    characters += Array.from(String(given)).length
    if (characters <= max) continue
    const message = `At most ${max} characters of full text are allowed in one search (the textLength limit, once for each condition allowed).`
    refuseInput(path, 'limit_exceeded', message, { limit: 'textLength', max })
  }
}
