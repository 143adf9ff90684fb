import type {
  CountResult,
  Facet,
  FacetValue,
  FindResult,
  Primitive,
  QbeDescription,
  ScreenResult,
} from '@qbe-kit/core'
import { TRPCError, type AnyTRPCProcedure, type TRPCQueryProcedure } from '@trpc/server'
import type { CallName } from './call/input.ts'
import { procedureInput } from './call/procedure-input.ts'
import { STATUSES, toPublicError } from './public-error.ts'
import { screenInParts } from './screen.ts'
import type {
  CallOptions,
  CountInput,
  FacetsInput,
  FindInput,
  ReadingInput,
  ScreenInput,
  Search,
  SuggestInput,
} from './search.ts'

type QueryOf<Input, Output> = TRPCQueryProcedure<{ input: Input; output: Output; meta: unknown }>

/** The tRPC queries of one search. A type alias, so that it fits tRPC's record of procedures. */
export type SearchProcedures<Row, TCriteria, Sortable extends string, Extra = unknown> = {
  find: QueryOf<FindInput<TCriteria, Sortable> & Extra, FindResult<Row>>
  count: QueryOf<CountInput<TCriteria> & ReadingInput & Extra, CountResult>
  facets: QueryOf<FacetsInput<TCriteria> & Extra, Record<string, Facet>>
  suggest: QueryOf<SuggestInput<TCriteria> & Extra, FacetValue<Primitive>[]>
  screen: QueryOf<ScreenInput<TCriteria, Sortable> & Extra, ScreenResult<Row>>
  // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- how tRPC spells "no input"
  describe: QueryOf<unknown extends Extra ? void : Extra, QbeDescription>
}

/** A tRPC procedure builder whose context, after its middleware, is one that the search takes. */
interface BuilderFor<Context> {
  query: (resolver: (options: { ctx: Context }) => never) => unknown
}

/** The input that a builder already asks for, as one with a tenant's id does. */
type OwnInput<Builder> = Builder extends {
  query: (resolver: never) => TRPCQueryProcedure<infer Definition>
}
  ? Definition['input'] extends object
    ? Definition['input']
    : unknown
  : unknown

interface UntypedBuilder {
  _def: { inputs: unknown[] }
  use(
    middleware: (options: {
      input: unknown
      getRawInput: () => Promise<unknown>
      next: (options: { input: unknown }) => Promise<unknown>
    }) => Promise<unknown>,
  ): UntypedBuilder
  query(
    resolver: (options: { input: never; ctx: unknown; signal?: AbortSignal }) => unknown,
  ): AnyTRPCProcedure
}

/**
 * Serves a search as tRPC queries on your own procedure builder, so your middleware and context
 * apply. An error's message is JSON that `QbeError.from` reads; no `errorFormatter` is needed.
 *
 * @example
 * ```ts
 * import { searchProcedures, type Search } from '@qbe-kit/server'
 * import { initTRPC } from '@trpc/server'
 *
 * declare const search: Search
 * const t = initTRPC.create()
 * export const appRouter = t.router({ books: searchProcedures(t.procedure, search) })
 * ```
 */
export function searchProcedures<
  Context,
  Row,
  TCriteria,
  Sortable extends string,
  Builder extends BuilderFor<NoInfer<Context>>,
>(
  procedure: Builder,
  search: Search<Context, Row, TCriteria, Sortable>,
): SearchProcedures<Row, TCriteria, Sortable, OwnInput<Builder>> {
  const builder = procedure as unknown as UntypedBuilder
  const untyped = search as unknown as Search

  function serve(
    name: CallName,
    call: (input: never, context: unknown, options: CallOptions) => Promise<unknown>,
  ): AnyTRPCProcedure {
    // No parser of ours: tRPC would put its result over what the app's have decided.
    return builder
      .use(async ({ input, getRawInput, next }) =>
        next({
          input: await procedureInput(name, await getRawInput(), input, builder._def.inputs),
        }),
      )
      .query(({ input, ctx, signal }) => call(input, ctx, { signal }).catch(rethrow))
  }

  return {
    find: serve('find', untyped.find.bind(untyped)),
    count: serve('count', untyped.count.bind(untyped)),
    facets: serve('facets', untyped.facets.bind(untyped)),
    suggest: serve('suggest', untyped.suggest.bind(untyped)),
    screen: serve(
      'screen',
      (...args) => untyped.screen?.(...args) ?? screenInParts(untyped, ...args),
    ),
    describe: builder.query(() => untyped.describe()),
  } as never
}

function rethrow(cause: Error): never {
  // A scope or `around` may refuse a caller in tRPC's own terms.
  if (cause.cause instanceof TRPCError) throw cause.cause
  const error = toPublicError(cause)
  const refusal = new TRPCError({
    code: STATUSES[error.code][0],
    message: JSON.stringify(error),
    cause,
  })
  // Outside production tRPC sends the stack along.
  refusal.stack = undefined
  throw refusal
}
