import { sql, type Fragment } from '@qbe-kit/sql'
import { hash, randomUUID } from 'node:crypto'
import type { Call } from '../call/call.ts'
import { nodesOf, planRows, type PlanNode } from './explain.ts'
import type { Settings } from '../settings.ts'

/** What the planner expects of a condition. It steers the work, and is never an answer. */
export interface PlannerEstimate {
  readonly rows: number
  /** It would read the whole table, or a whole partition. */
  readonly scansTable: boolean
  /** It would not visit the table's rows at all. */
  readonly isIndexOnly: boolean
  /** The conditions that it would look up in indexes. */
  readonly lookUps: string
}

export async function estimateEach(
  call: Call,
  conditions: readonly Fragment[],
): Promise<PlannerEstimate[]> {
  const name = [call.settings.qbe.table].flat().at(-1) ?? ''
  // Each further use of the table, and each partition, is numbered.
  const isOurs = ({ Alias = '' }: PlanNode): boolean =>
    Alias.startsWith(name) && /^(_\d+)*$/.test(Alias.slice(name.length))
  return (
    await planRows(
      call,
      conditions.map((where) => sql`FROM ${call.settings.table} WHERE ${where}`),
    )
  ).map((top) => {
    const nodes = nodesOf(top)
    return {
      rows: top['Plan Rows'],
      // An empty partition is always scanned, and is expected to give one row.
      scansTable: nodes.some(
        (node) =>
          node['Node Type'] === 'Seq Scan' &&
          isOurs(node) &&
          (node['Plan Rows'] > 1 || nodes.filter(isOurs).length === 1),
      ),
      isIndexOnly: nodes.every((node) => node['Node Type'] === 'Index Only Scan'),
      lookUps: nodes.map((node) => node['Index Cond'] ?? '').join(''),
    }
  })
}

export async function estimate(call: Call, where: Fragment): Promise<PlannerEstimate> {
  return (await estimateEach(call, [where]))[0] as PlannerEstimate
}

/** An object may bind as anything, so it is equal to nothing. */
function spell(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(spell)
  if (value instanceof Date) return value.getTime()
  return Object(value) === value ? randomUUID() : `${typeof value} ${String(value)}`
}

/** Equal only for fragments that are the same SQL with the same values. */
function identify(fragment: Fragment): string {
  const { text, values } = fragment.query()
  return hash('sha256', JSON.stringify([text, spell(values)]))
}

/** Statistics change slowly, and a stale estimate can only make a plan slower. */
const REMEMBERED = { estimates: 1000, milliseconds: 60_000 }
const memories = new WeakMap<Settings, Map<string, PlannerEstimate & { at: number }>>()

/** Most filters stay as they are from one keystroke or page to the next. */
export async function recentEstimates(
  call: Call,
  conditions: readonly Fragment[],
): Promise<PlannerEstimate[]> {
  const memory = memories.get(call.settings) ?? new Map<string, PlannerEstimate & { at: number }>()
  memories.set(call.settings, memory)
  const now = performance.now()
  const wanted = conditions.map((where) => {
    const key = identify(where)
    const known = memory.get(key)
    return { where, key, estimate: known && now - known.at < REMEMBERED.milliseconds && known }
  })
  const unknown = wanted.filter(({ estimate }) => !estimate)
  if (unknown.length > 0) {
    const found = await estimateEach(
      call,
      unknown.map(({ where }) => where),
    )
    if (memory.size > REMEMBERED.estimates) memory.clear()
    for (const [at, one] of unknown.entries()) {
      one.estimate = { ...(found[at] as PlannerEstimate), at: now }
      memory.set(one.key, one.estimate)
    }
  }
  return wanted.map(({ estimate }) => estimate as PlannerEstimate)
}
