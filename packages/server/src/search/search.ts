import type {
  AnyCriteria,
  CountResult,
  Facet,
  FacetValue,
  FindResult,
  OrderOf,
  Primitive,
  Qbe,
  QbeDescription,
  ScreenResult,
} from '@qbe-kit/core'
import type { Query } from '@qbe-kit/sql'

type HelperName<TCriteria> = Exclude<keyof TCriteria & string, `$${string}`>

/** What `count` takes, and every other call as well. */
export interface CountInput<TCriteria = AnyCriteria> {
  readonly criteria?: TCriteria | null
  /** The IANA zone in which a date is a whole day. Default UTC. */
  readonly timeZone?: string | null
}

/** What `count` and `facets` also take. */
export interface ReadingInput {
  /** The `reading` of a page of the same search. Any other cursor is passed over. */
  readonly cursor?: string | null
}

/** What `stream` takes. */
export interface StreamInput<
  TCriteria = AnyCriteria,
  Sortable extends string = string,
> extends CountInput<TCriteria> {
  /** Default: best match first if there is a full-text criterion, else `defaultOrder`. */
  readonly orderBy?: OrderOf<Sortable> | null
}

/** What `find` takes. */
export interface FindInput<
  TCriteria = AnyCriteria,
  Sortable extends string = string,
> extends StreamInput<TCriteria, Sortable> {
  /** Default 20. */
  readonly limit?: number | null
  /** The `nextCursor` or `previousCursor` of an earlier page in the same order. */
  readonly cursor?: string | null
  /** A page by its number, from 1, in place of `cursor`. It reaches `limits.offset` rows deep. */
  readonly page?: number | null
  /** Added by tRPC's infinite queries, and not used: a cursor knows its own direction. */
  readonly direction?: 'forward' | 'backward'
}

/** What `screen` takes. */
export interface ScreenInput<
  TCriteria = AnyCriteria,
  Sortable extends string = string,
  Name extends string = HelperName<TCriteria>,
> extends FindInput<TCriteria, Sortable> {
  /** Default: every helper with `facet`. */
  readonly facets?: readonly Name[] | null
  /** Values per facet, beside the chosen ones. Default 10. */
  readonly facetLimit?: number | null
}

/** What `facets` takes. */
export interface FacetsInput<TCriteria = AnyCriteria, Name extends string = HelperName<TCriteria>>
  extends CountInput<TCriteria>, ReadingInput {
  /** Default: every helper with `facet`. */
  readonly names?: readonly Name[] | null
  /** Values per facet, beside the chosen ones. Default 10. */
  readonly limit?: number | null
}

/** What `suggest` takes. */
export interface SuggestInput<TCriteria = AnyCriteria> extends CountInput<TCriteria> {
  readonly name: HelperName<TCriteria>
  /** Matches the start of any word of a value, in any letter case. */
  readonly text?: string | null
  /** Default 10. */
  readonly limit?: number | null
}

/** Options of one call. */
export interface CallOptions {
  /** Stops the call, on the database too. */
  readonly signal?: AbortSignal
}

/** Options of one `stream` call. */
export interface StreamOptions extends CallOptions {
  /** Gets the names of the selected columns before the first row, and also if there is none. */
  readonly onColumns?: (names: string[]) => void
}

type Rest<Context, Options = CallOptions> = undefined extends Context
  ? [context?: Context, options?: Options]
  : [context: Context, options?: Options]

/** A registry bound to a database. Every failure is a `QbeError`. */
export interface Search<
  Context = unknown,
  Row = unknown,
  TCriteria = AnyCriteria,
  Sortable extends string = string,
> {
  readonly qbe: Qbe<TCriteria, Sortable>
  /** A page of hits, by keyset or by number. */
  find(input: FindInput<TCriteria, Sortable>, ...rest: Rest<Context>): Promise<FindResult<Row>>
  count(input: CountInput<TCriteria> & ReadingInput, ...rest: Rest<Context>): Promise<CountResult>
  /** Each facet's counts apply every criterion except its own. */
  facets<Name extends HelperName<TCriteria>>(
    input: FacetsInput<TCriteria, Name>,
    ...rest: Rest<Context>
  ): Promise<Record<Name, Facet>>
  suggest(input: SuggestInput<TCriteria>, ...rest: Rest<Context>): Promise<FacetValue<Primitive>[]>
  /** See {@link BoundSearch}. An implementation of your own may leave it out. */
  screen?(
    input: ScreenInput<TCriteria, Sortable>,
    ...rest: Rest<Context>
  ): Promise<ScreenResult<Row>>
  /** Every matching row, in constant memory. It holds a connection until the loop ends. */
  stream(
    input: StreamInput<TCriteria, Sortable>,
    ...rest: Rest<Context, StreamOptions>
  ): AsyncGenerator<Row, void, undefined>
  /** The statement that `find` starts with, scope included, to show or to explain. */
  statement(input: FindInput<TCriteria, Sortable>, ...rest: Rest<Context>): Promise<Query>
  /** The registry's description, with this search's limits and default order. */
  describe(): QbeDescription
}

/** What `createSearch` makes: a {@link Search} with every call. */
export interface BoundSearch<
  Context = unknown,
  Row = unknown,
  TCriteria = AnyCriteria,
  Sortable extends string = string,
> extends Search<Context, Row, TCriteria, Sortable> {
  /** The page, the count and the facets of one search, in one call that shares their work. */
  screen<Name extends HelperName<TCriteria>>(
    input: ScreenInput<TCriteria, Sortable, Name>,
    ...rest: Rest<Context>
  ): Promise<ScreenResult<Row, Name>>
}
