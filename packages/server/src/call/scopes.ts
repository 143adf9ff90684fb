import { QbeError, type Plan } from '@qbe-kit/core'
import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import type { Scope, SearchOptions } from '../options.ts'

/** The search's conditions, or all `except` or `only` one helper's own, always inside the scope. */
export type Where = (part?: { except?: string; only?: string }) => Fragment

/** Statements get their conditions from here alone, so none can leave the scope out. */
export async function scopedWhere(
  options: SearchOptions,
  plan: Plan,
  context: unknown,
): Promise<Where> {
  const { scope, relatedScopes = {} } = options
  const own = scope && (await resolve(scope, 'scope', context))
  const scopes = new Map<string, Fragment>()
  for (const { name, field } of plan.filters) {
    const related =
      field.nested && Object.hasOwn(relatedScopes, name) ? relatedScopes[name] : undefined
    if (related && !scopes.has(name))
      scopes.set(name, await resolve(related, `scope of "${name}"`, context))
  }
  return (part) => {
    const criteria = plan.where({ ...part, scopes })
    return own ? sql.all(own, criteria) : criteria
  }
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
