import {
  nearestName,
  QbeError,
  type Field,
  type OrderOf,
  type Qbe,
  type TableName,
} from '@qbe-kit/core'
import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import { checkDb } from './call/connection.ts'
import type { SearchLimits, SearchOptions } from './options.ts'

/** A search's options, checked and with their defaults. */
export interface Settings {
  readonly qbe: Qbe
  readonly options: SearchOptions
  readonly limits: Required<SearchLimits>
  readonly defaultOrder: OrderOf
  readonly table: Fragment
  /** The table's own name, which also serves as the alias of a subquery over it. */
  readonly alias: Fragment
  readonly key: readonly Fragment[]
  readonly relations: ReadonlyMap<string, TableName>
}

const DEFAULT_LIMITS = {
  pageSize: 200,
  timeout: 5000,
  exactCount: 10_000,
  ranked: Infinity,
  offset: 10_000,
  sqlLength: 250_000,
}

function refuse(message: string): never {
  throw new QbeError('invalid_definition', message)
}

const OPTIONS =
  `db select row timestamps scope relatedScopes around defaultOrder limits onError onStatement logValues`.split(
    ' ',
  )

/** A misspelt `scope` would leave the search open to everyone. */
function refuseSlips(given: object, known: readonly string[], prefix = ''): void {
  for (const key of Object.keys(given)) {
    const meant = known.includes(key) ? undefined : nearestName(key, known)
    if (meant) refuse(`createSearch has no option "${prefix}${key}". Did you mean ${meant}?`)
  }
}

export function createSettings(qbe: Qbe, options: SearchOptions): Settings {
  refuseSlips(options, OPTIONS)
  if (!isFragment(options.select))
    refuse('createSearch needs select: a fragment such as sql`id, title`.')
  if (!(options as Partial<SearchOptions>).db && !options.around) refuse('createSearch needs db.')
  checkDb(options.db)
  const relations = new Map(relationsOf(qbe.fields))
  checkScopes([...relations.keys()], options)

  refuseSlips(
    options.limits ?? {},
    Object.keys({ ...qbe.describe().limits, ...DEFAULT_LIMITS }),
    'limits.',
  )
  const given = Object.entries<number | undefined>(options.limits ?? {}).filter(
    ([, value]) => value !== undefined,
  )
  const limits: Required<SearchLimits> = {
    ...qbe.describe().limits,
    ...DEFAULT_LIMITS,
    ...Object.fromEntries(given),
  }
  for (const [name, value] of Object.entries(limits)) {
    if (!(value > 0 && (Number.isInteger(value) || value === Infinity))) {
      refuse(`limits.${name} must be a whole number above 0, or Infinity.`)
    }
  }
  const { orderBy, issues } = qbe.check({
    orderBy: options.defaultOrder ?? qbe.describe().defaultOrder,
  })
  if (issues[0]) refuse(`defaultOrder: ${issues[0].message}`)

  const names = [qbe.table].flat()
  const alias = sql.identifier(...names.slice(-1))
  const key = qbe.key.map((column) => sql`${alias}.${sql.identifier(column)}`)
  return {
    qbe,
    options,
    limits,
    defaultOrder: orderBy,
    table: sql.identifier(...names),
    alias,
    key,
    relations,
  }
}

/** The table of each relation and reference, by its dotted path. */
function relationsOf(fields: ReadonlyMap<string, Field>, prefix = ''): [string, TableName][] {
  return [...fields].flatMap(([name, { definition }]): [string, TableName][] => {
    const { nested, reference } = definition
    const path = prefix + name
    if (nested) return [[path, nested.table], ...relationsOf(nested.fields, `${path}.`)]
    return reference ? [[path, reference.table]] : []
  })
}

/** Without a scope of its own, a relation would answer questions about rows the caller cannot see. */
function checkScopes(paths: string[], { scope, relatedScopes = {} }: SearchOptions): void {
  if (scope !== undefined && typeof scope !== 'function') {
    refuse('scope must be a function from the context to a fragment.')
  }
  for (const [path, relatedScope] of Object.entries(relatedScopes)) {
    if (!paths.includes(path))
      refuse(`relatedScopes has "${path}", but the relations are: ${paths.join(', ') || 'none'}.`)
    if (typeof relatedScope !== 'function') refuse(`relatedScopes["${path}"] must be a function.`)
  }
  const unscoped = paths.find((path) => !Object.hasOwn(relatedScopes, path))
  if (scope && unscoped) {
    refuse(
      `A scoped search needs relatedScopes["${unscoped}"]. To allow every related row, give () => sql\`TRUE\`.`,
    )
  }
}
