import type { Filter } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import type { Settings } from '../settings.ts'
import { guessEach, identify, type Guess } from './guess.ts'

/** Reading and testing a row takes about as long as adding this many index entries to a bitmap. */
const ENTRIES_PER_ROW = 15
/** A smaller bitmap takes about a millisecond. */
const FEWEST_ENTRIES = 10_000
/** Past this many values, planning a search twice would cost more than it could save. */
const MOST_VALUES = 100
const REMEMBERED = { guesses: 1000, milliseconds: 60_000 }

const memories = new WeakMap<Settings, Map<string, Guess & { at: number }>>()

/** Only AND joins it to the search, and an index can find its rows. */
export const narrows = ({ kind, isRequired, isNegated }: Filter): boolean =>
  isRequired && !isNegated && kind !== 'missing'

/** Hidden from the planner, a join would run once for each row. */
export const isJoin = ({ field: { nested, definition } }: Filter): boolean =>
  Boolean(nested ?? definition.reference?.through)

/** The conditions but for `except`, with those of the `hidden` helpers kept off their indexes. */
export function hiding(
  call: Call,
  hidden: readonly string[],
  except: readonly string[] = [],
): Fragment {
  if (hidden.length === 0) return call.where({ except })
  const tested = sql.all(hidden.map((only) => call.plan.where({ only })))
  return sql`${call.where({ except: [...except, ...hidden] })} AND (${tested}) IS TRUE`
}

/**
 * The helpers whose filters are far broader than the rarest one. PostgreSQL takes the rows to be on
 * disk, and so builds a bitmap of half the table to avoid reading a few thousand of them.
 */
export async function broadFilters(call: Call, except: readonly string[] = []): Promise<string[]> {
  const filters = call.plan.filters.filter((one) => narrows(one) && !except.includes(one.name))
  const names = [...new Set(filters.map(({ name }) => name))]
  if (names.length < 2 || call.plan.filters.flatMap(({ values }) => values).length > MOST_VALUES)
    return []
  const guesses = await remembered(
    call,
    names.map((only) => call.where({ only })),
  )
  const rarest = Math.min(...guesses.map(({ rows, lookUps }) => (lookUps ? rows : Infinity)))
  const broad = Math.max(rarest * ENTRIES_PER_ROW, FEWEST_ENTRIES)
  return names.filter(
    (name, at) =>
      (guesses[at]?.rows ?? 0) > broad && !filters.some((one) => one.name === name && isJoin(one)),
  )
}

/** Most filters stay as they are from one keystroke or page to the next. */
export async function remembered(call: Call, conditions: readonly Fragment[]): Promise<Guess[]> {
  const memory = memories.get(call.settings) ?? new Map<string, Guess & { at: number }>()
  memories.set(call.settings, memory)
  const now = performance.now()
  const wanted = conditions.map((where) => {
    const key = identify(where)
    const known = memory.get(key)
    return { where, key, guess: known && now - known.at < REMEMBERED.milliseconds && known }
  })
  const unknown = wanted.filter(({ guess }) => !guess)
  if (unknown.length > 0) {
    const found = await guessEach(
      call,
      unknown.map(({ where }) => where),
    )
    if (memory.size > REMEMBERED.guesses) memory.clear()
    for (const [at, one] of unknown.entries()) {
      one.guess = { ...(found[at] as Guess), at: now }
      memory.set(one.key, one.guess)
    }
  }
  return wanted.map(({ guess }) => guess as Guess)
}
