import type { Field, Filter, HelperDefinition, Path, Ranker, RankRequest } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call, PreparedRanking } from './call/call.ts'
import { FOR_LOOK_UPS } from './call/server-settings.ts'
import type { Pin } from './find/cursor.ts'
import { effectiveOrder } from './find/order.ts'
import { fulltextRanker } from './text/fulltext/ranker.ts'
import { textRanker } from './text/ranker.ts'

/**
 * The built-in rankers are here and not in their helpers, because a registry is also loaded by
 * browsers. A helper inside a relation only filters, so it can give nothing but notices.
 */
function rankersOf(definition: HelperDefinition, isNested: boolean): Ranker[] {
  const { ranker, text, headline, notices, spelling } = definition
  const own = isNested ? undefined : (ranker ?? (text && textRanker(text)))
  return [own, (headline ?? notices ?? spelling) && fulltextRanker].filter(
    (each) => each !== undefined,
  )
}

const givesValues = ({ kind }: Filter): boolean => kind === 'one' || kind === 'any'

/** Lets each helper with a criterion prepare the search. The call that it gives goes by the result. */
export async function prepareRankings(
  plain: Call,
  { isSorted, pins = [] }: { isSorted: boolean; pins?: readonly Pin[] },
): Promise<Call> {
  const { settings, plan } = plain
  const fields = new Map(
    plan.filters.filter(({ values }) => values.length > 0).map(({ name, field }) => [name, field]),
  )
  const isNested = (name: string): boolean => !settings.qbe.fields.has(name)
  const wanted = [...fields].flatMap(([name, field]) =>
    rankersOf(field.definition, isNested(name)).map((ranker) => ({ name, field, ranker })),
  )
  const isCostly = [...fields.values()].some(
    ({ definition }) => definition.ranker ?? definition.text,
  )
  const call = isCostly ? plain.withSettings(FOR_LOOK_UPS) : plain
  if (wanted.length === 0) return call

  const order = isSorted ? effectiveOrder(settings, plan) : []
  const requestFor = (name: string, field: Field): RankRequest => ({
    name,
    field,
    filters: plan.filters.filter((filter) => filter.name === name),
    values: isNested(name) ? [] : plan.wanted(field),
    context: plan.context(field),
    table: settings.table,
    alias: settings.alias,
    columns: call.columns,
    key: settings.key,
    scope: call.scoped.scope,
    others: call.where({ except: name }),
    needsScore: order.some((term) => term.field === field),
    pin: pins.find(([pinned]) => pinned === name)?.slice(1),
    timeout: settings.limits.timeout,
    query: call.query,
  })

  const conditions = new Map<Path, Fragment>()
  const ranks = new Map<Field, Fragment>()
  const rankings: PreparedRanking[] = []
  for (const { name, field, ranker } of wanted) {
    const request = requestFor(name, field)
    const ranking = await ranker.prepare(request)
    rankings.push({ ...ranking, field })
    const { where, score } = ranking
    if (score) ranks.set(field, score)
    for (const filter of request.filters.filter(givesValues)) {
      const [first] = filter.values
      if (where && first)
        conditions.set(
          first.path,
          sql.any(filter.values.map(({ bound, path }) => where(bound, path))),
        )
    }
  }
  return call.under(plan.under({ conditions, ranks }), rankings)
}
