import { QbeError, type Plan } from '@qbe-kit/core'
import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import type { Scope } from '../options.ts'
import type { Settings } from '../settings.ts'

/** The search's conditions, or all `except` or `only` one helper's own, always inside the scope. */
export type Where = (part?: { except?: string | readonly string[]; only?: string }) => Fragment

/** A search inside its caller's scopes. */
export interface Scoped {
  /** It carries the scopes of relations and references. */
  readonly plan: Plan
  readonly where: Where
  /** The caller's scope on the registry's own table. */
  readonly scope: Fragment | undefined
  /** The other scopes, by path, but for those that allow every row. */
  readonly relatedScopes: ReadonlyMap<string, Fragment>
}

export async function applyScopes(
  settings: Settings,
  plan: Plan,
  context: unknown,
): Promise<Scoped> {
  const { options, qbe } = settings
  const scope = options.scope && (await resolve(options.scope, 'scope', context))
  const relatedScopes = new Map<string, Fragment>()
  for (const [path, related] of Object.entries(options.relatedScopes ?? {})) {
    // A reference is also counted, suggested and sorted by, with no criterion of its own.
    const isUsed =
      qbe.fields.get(path)?.definition.reference ?? plan.filters.some(({ name }) => name === path)
    if (!isUsed) continue
    const condition = await resolve(related, `scope of "${path}"`, context)
    if (!/^true$/i.test(condition.query().text)) relatedScopes.set(path, condition)
  }
  return withPlan({ scope, relatedScopes }, plan)
}

/** Statements get their conditions from here alone, so none can leave a scope out. */
export function withPlan(
  { scope, relatedScopes }: Omit<Scoped, 'plan' | 'where'>,
  given: Plan,
): Scoped {
  const plan = relatedScopes.size > 0 ? given.under({ scopes: relatedScopes }) : given
  const where: Where = (part) => (scope ? sql.all(scope, plan.where(part)) : plan.where(part))
  return { plan, where, scope, relatedScopes }
}

async function resolve(scope: Scope<unknown>, name: string, context: unknown): Promise<Fragment> {
  let fragment: unknown
  try {
    fragment = await scope(context)
  } catch (cause) {
    throw new QbeError('scope_failed', `The ${name} threw, so nothing was searched.`, { cause })
  }
  if (isFragment(fragment)) return fragment
  throw new QbeError('scope_failed', `The ${name} returned no fragment, so nothing was searched.`)
}
