import { sql, type Fragment } from '@qbe-kit/sql'
import { checkSearch, toOrderBy } from '../criteria/check-search.ts'
import { DEFAULT_LIMITS, unknownName } from '../criteria/checker.ts'
import type { CriteriaOf, OrderOf } from '../criteria/types.ts'
import type { Limits } from '../description.ts'
import { QbeError, refuseDefinition } from '../error.ts'
import { WORDS_FUNCTION } from '../expressions/words.ts'
import { checkOptions } from '../helpers/check-options.ts'
import type { Helper, Helpers } from '../helpers/define-helper.ts'
import type { TableName } from '../helpers/definition.ts'
import { createModel } from '../model.ts'
import { ddlSteps } from './ddl.ts'
import { createField } from './field.ts'
import { createPlan } from './plan.ts'
import type { Plan, Qbe, SqlOptions } from './qbe.ts'
import type { DdlStep } from './ddl-step.ts'

type FieldsOf<THelpers> = {
  [Name in keyof THelpers]: THelpers[Name] extends Helper<infer TCriterion> ? TCriterion : never
}

type SortableIn<THelpers, Document> = {
  [Name in keyof THelpers]: THelpers[Name] extends Helper<unknown, infer Sortable>
    ? [Sortable] extends [false | (Document extends string ? 'without a document' : never)]
      ? never
      : Name
    : never
}[keyof THelpers] &
  string

/** What `defineQbe` takes. */
export interface QbeOptions<THelpers extends Helpers, Document extends string | undefined> {
  /** A table or a view. */
  readonly table: TableName
  /** The column, or columns, that are unique and never null. */
  readonly key: string | readonly string[]
  /** A `jsonb` column. With it, bare names are its properties; without it, they are columns. */
  readonly document?: Document
  readonly helpers: THelpers
  /** The order of a search that asks for none and has no full-text criterion. */
  readonly defaultOrder?: OrderOf<NoInfer<SortableIn<THelpers, Document>>>
  /** Columns that every search fixes, such as a tenant's id. They lead each B-tree index. */
  readonly leadingColumns?: readonly string[]
  readonly limits?: Partial<Limits>
}

/**
 * Declares what can be searched. The form, the types, the validation, the URL, the SQL and the
 * indexes all come from it.
 *
 * @example
 * ```ts
 * import { defineQbe, fulltext, scalar } from '@qbe-kit/core'
 *
 * const books = defineQbe({
 *   table: 'books',
 *   key: 'id',
 *   helpers: { text: fulltext('blurb', 'english'), year: scalar('year', { type: 'int' }) },
 * })
 * books.where({ year: { min: 1990 } }).query() // { text: '(("year" >= $1::int))', values: [1990] }
 * ```
 */
export function defineQbe<
  THelpers extends Helpers,
  Document extends string | undefined = undefined,
>(
  options: QbeOptions<THelpers, Document>,
): Qbe<CriteriaOf<FieldsOf<THelpers>>, SortableIn<THelpers, Document>> {
  checkOptions(undefined, options, 'table key document helpers defaultOrder leadingColumns limits')
  const { table, leadingColumns = [] } = options
  const key = [options.key].flat()
  if (![table, key].every((names) => [names].flat().length > 0 && [names].flat().every(Boolean))) {
    refuseDefinition('A registry needs a table, and a key that is unique and never null.')
  }
  const fields = new Map(
    Object.entries(options.helpers).map(([name, helper]) => [
      name,
      createField(name, helper, { ...options, key }),
    ]),
  )
  const limits = { ...DEFAULT_LIMITS, ...options.limits }
  const defaults = checkSearch(fields, limits, { orderBy: options.defaultOrder })
  if (defaults.issues[0]) refuseDefinition(`defaultOrder: ${defaults.issues[0].message}`)
  const source = { table, key, leadingColumns, fields }
  const planFor = (
    criteria: unknown,
    { timeZone, now, alias }: SqlOptions = {},
    orderBy?: unknown,
  ): Plan => createPlan(fields, limits, { criteria, orderBy, timeZone, now }, alias)

  const registry: Qbe = {
    ...source,
    ...createModel(fields, {
      fields: Array.from(fields.values(), ({ about }) => about),
      defaultOrder: toOrderBy(defaults.order),
      limits,
    }),
    plan: (search, own = limits) => createPlan(fields, own, search),
    sql(criteria, options) {
      const plan = planFor(criteria, options, options?.orderBy)
      return plan.order.length > 0 ? sql`${plan.where()} ORDER BY ${orderList(plan)}` : plan.where()
    },
    where: (criteria, options) => planFor(criteria, options).where(),
    orderBy: (orderBy, criteria, options) => orderList(planFor(criteria, options, orderBy)),
    ddl: () => ddlSteps(source),
    setupSql: () => ddlSteps(source).flatMap((step) => (step.kind === 'index' ? [] : step.sql)),
    indexSql(...names) {
      const issues = names.flatMap((name, at) =>
        fields.has(name) ? [] : { path: ['names', at], ...unknownName(name, fields.keys()).issue },
      )
      if (issues.length > 0) throw QbeError.invalid(issues)
      const isWanted = ({ helpers }: DdlStep): boolean =>
        names.length === 0 || names.some((name) => helpers.includes(name))
      // A registry that needs nothing else set up is indexed with these statements alone.
      return ddlSteps(source)
        .filter((step) =>
          step.kind === 'setup' ? step.makes === WORDS_FUNCTION : step.kind === 'index',
        )
        .filter(isWanted)
        .map((step) => step.sql)
    },
  }
  return registry as never
}

function orderList({ order }: Plan): Fragment {
  if (order.length === 0) return sql`NULL::int`
  return sql.list(
    order.map(({ expression, descending }) =>
      descending ? sql`${expression} DESC NULLS LAST` : expression,
    ),
  )
}
