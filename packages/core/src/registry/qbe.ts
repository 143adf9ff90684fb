import type { Fragment } from '@qbe-kit/sql'
import type { UncheckedSearch } from '../criteria/check-search.ts'
import type { AnyCriteria, OrderOf } from '../criteria/types.ts'
import type { FieldDescription, Limits, Primitive } from '../description.ts'
import type { Path } from '../error.ts'
import type { HelperBehaviour, HelperContext, TableName } from '../helpers/definition.ts'
import type { Choices, FacetOptions, TypedOptions, TypeName } from '../helpers/options.ts'
import type { QbeModel } from '../model.ts'
import type { SearchedText } from '../text-search/searched-text.ts'
import type { Refusal } from '../values/refusal.ts'
import type { DdlStep } from './ddl-step.ts'
import type { Ranking } from './ranking.ts'

// These types refer to each other: a registry has fields, and a field may hold a registry.

/** Options for turning criteria into SQL. */
export interface SqlOptions {
  /** The IANA zone in which a date is a whole day. Default UTC. */
  readonly timeZone?: string
  /** What relative dates count from, in milliseconds since 1970. Default: the present. */
  readonly now?: number
  /** What your query calls the table, if not by its name. Relations need to know. */
  readonly alias?: string
}

/** A registry: what can be searched. Bad input makes its SQL methods throw `QbeError`. */
export interface Qbe<TCriteria = AnyCriteria, Sortable extends string = string> extends QbeModel<
  TCriteria,
  Sortable
> {
  /** What follows `WHERE`: the conditions, then `ORDER BY`. No default order, key or scope. */
  sql(criteria?: TCriteria, options?: SqlOptions & { orderBy?: OrderOf<Sortable> }): Fragment
  /** The conditions, or `TRUE` for none. */
  where(criteria?: TCriteria, options?: SqlOptions): Fragment
  /** What follows `ORDER BY`. With nothing to sort by it is a constant, which sorts nothing. */
  orderBy(orderBy?: OrderOf<Sortable>, criteria?: TCriteria, options?: SqlOptions): Fragment
  /** Statements to run before `indexSql()`: extensions, functions, generated columns. */
  setupSql(): string[]
  /**
   * `CREATE INDEX CONCURRENTLY` statements to run one by one; for all helpers if none is named. The
   * function that an index for `suggest` needs comes first.
   */
  indexSql(...names: Exclude<keyof TCriteria & string, `$${string}`>[]): string[]

  // The rest is for programs that run searches or manage a schema.

  readonly table: TableName
  readonly key: readonly string[]
  readonly leadingColumns: readonly string[]
  readonly fields: ReadonlyMap<string, Field>
  /** Checks a search, under other limits if given, and gives its parts. */
  plan(search: UncheckedSearch, limits?: Limits): Plan
  /** The statements of `setupSql()` and then `indexSql()`, each with what it makes. */
  ddl(): DdlStep[]
}

/** What makes a helper's criteria more than plain values. */
export interface Composition<Value = unknown> {
  /** Lets it ask the database before a search, and add to its pages. */
  readonly ranker?: Ranker<Value>
  /** Makes it a relation: criteria are that registry's, and `where` gets their condition. */
  readonly nested?: Qbe
  /** Makes its values typed text, which a server interprets, ranks by and marks. */
  readonly text?: SearchedText
}

/** A helper's whole definition, with the types of its values forgotten. */
export type HelperDefinition = HelperBehaviour &
  Composition &
  TypedOptions<TypeName, Choices, unknown> &
  FacetOptions & { readonly multiple?: boolean }

/** A helper in its place in a registry. */
export interface Field {
  readonly about: FieldDescription
  readonly definition: HelperDefinition
  /** What the definition's functions are given, in UTC. */
  readonly context: HelperContext
  /** Its generated column, when it is `stored`. */
  readonly column?: {
    readonly name: string
    readonly definition: string
    readonly generated?: { readonly type: string; readonly expression: string }
  }
  readonly nested?: ReadonlyMap<string, this>
  readonly refine: (value: Primitive) => unknown[] | Refusal
}

/** One criterion of a checked search, wherever it was nested. */
export interface Filter {
  readonly field: Field
  /** The helper's name, after those of the relations that lead to it, with dots between. */
  readonly name: string
  readonly kind: 'one' | 'any' | 'all' | 'range' | 'missing' | 'related'
  /** Each as it was given, and as it is bound. */
  readonly values: readonly { path: Path; given: Primitive; bound: unknown }[]
  /** It is under an odd number of `not` and `$not`. */
  readonly isNegated: boolean
  /** Only AND joins it to the search. */
  readonly isRequired: boolean
}

/** One expression to sort by. */
export interface OrderTerm {
  readonly field: Field
  readonly expression: Fragment
  readonly descending: boolean
}

/** What a server knows about a call beside its input. */
export interface Circumstances {
  /** The scope of each relation and reference, by its dotted path. */
  readonly scopes?: ReadonlyMap<string, Fragment>
  /** Where each extension is installed. */
  readonly schemaOf?: HelperContext['schemaOf']
  /** What typed text was taken to mean: the condition for a value, by the `path` in its filter. */
  readonly conditions?: ReadonlyMap<Path, Fragment>
  /** The score of each helper whose text was interpreted. */
  readonly ranks?: ReadonlyMap<Field, Fragment>
}

/** A checked search, for a program that builds whole statements, as `@qbe-kit/server` does. */
export interface Plan {
  readonly timeZone: string
  /** What its relative dates count from, if it has any. */
  readonly now?: number
  readonly filters: readonly Filter[]
  /** What `orderBy` asked for, without the orders that lack their criterion. */
  readonly order: readonly OrderTerm[]
  /** The conditions, or all `except` or `only` one helper's own; with each relation's scope by path. */
  where(options?: {
    except?: string | readonly string[]
    only?: string
    scopes?: ReadonlyMap<string, Fragment>
  }): Fragment
  /** The values that rows are wanted to match, anywhere in the search, as they are bound. */
  wanted(field: Field): unknown[]
  /** Nothing when the order needs a criterion that the search lacks. */
  orderTerm(field: Field, descending: boolean): OrderTerm[]
  context(field: Field): HelperContext
  /** A value as the helper would get it: a date against a timestamp is the start of that day. */
  resolve(field: Field, value: unknown): unknown
  /** The same search, whose conditions, orders and contexts take these into account. */
  under(circumstances: Circumstances): Plan
}

/**
 * Prepares a search on the server, for a helper that needs more than its value to find and rank rows.
 * It runs once in each call that has a criterion for the helper.
 */
export interface Ranker<Value = unknown> {
  prepare(request: RankRequest<Value>): Ranking<Value> | Promise<Ranking<Value>>
}

/** What a ranker may know about a call. */
export interface RankRequest<Value = unknown> {
  readonly name: string
  readonly field: Field
  /** The helper's criteria, wherever they stand, and the values among them that rows should match. */
  readonly filters: readonly Filter[]
  readonly values: readonly Value[]
  readonly context: HelperContext
  /** For statements of its own: the table, its name without the schema, what `*` may be, and the key. */
  readonly table: Fragment
  readonly alias: Fragment
  readonly columns: Fragment
  readonly key: readonly Fragment[]
  /** The rows that the caller may see. Whatever is learnt from rows must be learnt inside it. */
  readonly scope: Fragment | undefined
  /** The scope, and the criteria of the other helpers. */
  readonly others: Fragment
  /** The call sorts by this helper. A count does not. */
  readonly needsScore: boolean
  /** What `pin` gave for the page before, or for the page of this count. It has been with the client, so check it. */
  readonly pin: readonly unknown[] | undefined
  /** The call's time limit, in milliseconds. */
  readonly timeout: number
  /** Runs on the call's connection. Statements that are asked for together share a round trip. */
  readonly query: <Row>(statement: Fragment) => Promise<Row[]>
}
