import type { Qbe } from '@qbe-kit/core'
import type { Call, Request } from './call/call.ts'
import { report, toQbeError } from './call/failure.ts'
import { planOf, readField, readInput, readLimit, type CallName, type Input } from './call/input.ts'
import { perform } from './call/perform.ts'
import { countMatches } from './counting/count.ts'
import { countFacets, DEFAULT_VALUES, readFacetFields } from './counting/facets.ts'
import { readTyped, suggest } from './counting/suggest.ts'
import { find, firstStatement, readPaging, type Paging } from './find/find.ts'
import type { SearchOptions } from './options.ts'
import { readWantedFacets, screen, screenInParts } from './screen.ts'
import type { BoundSearch, CallOptions, Search } from './search.ts'
import { createSettings } from './settings.ts'
import { stream } from './stream.ts'
import { pinsOfReading, startOf, type Pin } from './find/cursor.ts'
import { prepareRankings } from './rankers.ts'

/**
 * Binds a registry to a database.
 *
 * @example
 * ```ts
 * import type { Qbe } from '@qbe-kit/core'
 * import { createSearch } from '@qbe-kit/server'
 * import { sql } from '@qbe-kit/sql'
 * import pg from 'pg'
 *
 * declare const books: Qbe
 * const search = createSearch(books, {
 *   db: new pg.Pool(),
 *   select: sql`id, title`,
 *   scope: (context: { shopId: number }) => sql`shop_id = ${context.shopId}`,
 * })
 * const { hits, nextCursor } = await search.find({ criteria: { text: 'newt' } }, { shopId: 7 })
 * ```
 */
export function createSearch<
  TCriteria,
  Sortable extends string,
  Context = unknown,
  Row = Record<string, unknown>,
>(
  qbe: Qbe<TCriteria, Sortable>,
  options: SearchOptions<Context, Row, Sortable>,
): BoundSearch<Context, Row, TCriteria, Sortable> {
  const settings = createSettings(qbe as unknown as Qbe, options as unknown as SearchOptions)

  /** All input is checked here, before the scope is asked for and before any database work. */
  function check<Checked>(
    call: CallName,
    [raw, context, { signal } = {}]: Arguments,
    read: (input: Input, request: Request) => Checked,
  ): [Request, Checked] {
    try {
      const input = readInput(raw, call)
      const name = call === 'screen' ? 'find' : call
      const request = {
        name,
        context,
        signal,
        plan: planOf(settings, input, startOf(input.cursor)),
      }
      return [request, read(input, request)]
    } catch (cause) {
      const error = toQbeError(cause, settings, undefined)
      report(error, settings, context)
      throw error
    }
  }

  /** Runs a call that counts rows, and so needs no score. */
  function count<Result>(
    request: Request,
    pins: readonly Pin[] | undefined,
    work: (call: Call) => Promise<Result>,
  ): Promise<Result> {
    return perform(settings, request, async (call) =>
      work(await prepareRankings(call, { isSorted: false, pins })),
    )
  }

  async function page<Result>(
    name: 'find' | 'screen',
    args: Arguments,
    prepare: (paging: Paging, input: Input) => (call: Call) => Promise<Result>,
  ): Promise<Result> {
    const [request, { paging, work }] = check(name, args, (input, { plan }) => {
      const paging = readPaging(settings, plan, input)
      return { paging, work: prepare(paging, input) }
    })
    const { position = [], lastRanked = [], pins = [] } = paging.cursor ?? {}
    const cursorValues = [...position, ...lastRanked, ...pins.flat()]
    return perform(settings, { ...request, cursorValues }, async (call) =>
      work(await prepareRankings(call, { isSorted: true, pins })),
    )
  }

  const { textLength, listLength, depth, conditions } = settings.limits
  const offset = options.limits?.offset
  const description = {
    ...qbe.describe(),
    defaultOrder: settings.defaultOrder,
    limits: {
      textLength,
      listLength,
      depth,
      conditions,
      ...(offset && { offset: Math.min(offset, Number.MAX_SAFE_INTEGER) }),
    },
  }

  const search: BoundSearch = {
    qbe: settings.qbe,
    find: (...args) => page('find', args, (paging) => (call) => find(call, paging)),
    screen(this: Search | undefined, ...args) {
      const isOwn = (['find', 'count', 'facets'] as const).every(
        (name) => this?.[name] === own[name],
      )
      if (this && !isOwn) return screenInParts(this, ...args)
      return page('screen', args, (paging, input) => {
        const wanted = readWantedFacets(settings, input)
        return (call) => screen(call, paging, wanted)
      })
    },
    statement: (...args) =>
      page('find', args, (paging) => async (call) => (await firstStatement(call, paging)).query()),
    async count(...args) {
      const [request, pins] = check('count', args, ({ cursor }) => pinsOfReading(cursor))
      return count(request, pins, countMatches)
    },
    async facets(...args) {
      const [request, { fields, limit, pins }] = check('facets', args, (input) => ({
        fields: readFacetFields(settings, input),
        pins: pinsOfReading(input.cursor),
        limit: readLimit(settings, input, DEFAULT_VALUES),
      }))
      return count(request, pins, (call) => countFacets(call, fields, limit))
    },
    async suggest(...args) {
      const [request, { field, typed, limit }] = check('suggest', args, (input) => ({
        field: readField(settings, 'suggest', input.name, ['name']),
        typed: readTyped(settings, input),
        limit: readLimit(settings, input, DEFAULT_VALUES),
      }))
      return count(request, undefined, (call) => suggest(call, field, typed, limit))
    },
    async *stream(...args) {
      const [request] = check('stream', args, () => undefined)
      const prepare = (call: Call): Promise<Call> => prepareRankings(call, { isSorted: true })
      // A stream cannot be tried again, and one more round trip is nothing to it.
      yield* stream(settings, { ...request, namesColumns: true }, prepare, args[2]?.onColumns)
    },
    describe: () => description,
  }
  const own = { ...search }
  return search as never
}

type Arguments = [input: unknown, context?: unknown, options?: CallOptions]
