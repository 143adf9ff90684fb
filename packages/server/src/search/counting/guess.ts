import type { Fragment } from '@qbe-kit/sql'
import { hash, randomUUID } from 'node:crypto'
import type { Call } from '../call/call.ts'
import { nodesOf, planEach, type PlanNode } from '../call/query-plan.ts'

/** What the planner expects of a condition. It steers the work, and is never an answer. */
export interface Guess {
  readonly rows: number
  /** It would read the whole table, or a whole partition. */
  readonly scansTable: boolean
  /** It would not visit the table's rows at all. */
  readonly isIndexOnly: boolean
  /** The conditions that it would look up in indexes. */
  readonly lookUps: string
}

export async function guessEach(call: Call, conditions: readonly Fragment[]): Promise<Guess[]> {
  const name = [call.settings.qbe.table].flat().at(-1) ?? ''
  // Each further use of the table, and each partition, is numbered.
  const isOurs = ({ Alias = '' }: PlanNode): boolean =>
    Alias.startsWith(name) && /^(_\d+)*$/.test(Alias.slice(name.length))
  return (await planEach(call, conditions)).map((top) => {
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

export async function guess(call: Call, where: Fragment): Promise<Guess> {
  return (await guessEach(call, [where]))[0] as Guess
}

/** An object may bind as anything, so it is equal to nothing. */
function spell(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(spell)
  if (value instanceof Date) return value.getTime()
  return Object(value) === value ? randomUUID() : `${typeof value} ${String(value)}`
}

/** Equal only for fragments that are the same SQL with the same values. */
export function identify(fragment: Fragment): string {
  const { text, values } = fragment.query()
  return hash('sha256', JSON.stringify([text, spell(values)]))
}
