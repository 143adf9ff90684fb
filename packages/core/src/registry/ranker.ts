import type { Fragment } from '@qbe-kit/sql'
import type { HelperContext } from '../helpers/definition.ts'
import type { Hit, Notice } from '../results.ts'
import type { Field, Filter } from './qbe.ts'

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

/** What a helper adds to a hit, under its own name. */
export type HitDetails = Partial<Pick<Hit, 'snippets' | 'highlights'>>

/** The values of a ranking's `columns`, as text, for each row of a page. */
type Cells = readonly (readonly (string | null)[])[]

/** What a ranker has prepared. Each part is optional. */
export interface Ranking<Value = unknown> {
  /** In place of the helper's `where`, for hits, counts, facets and exports alike. */
  readonly where?: (value: Value, filter: Filter) => Fragment
  /** In place of the helper's `order`. Hits that are sorted by it have it as `score`. */
  readonly score?: Fragment
  /** For a page that is sorted by the score alone: the groups of matches to read first, best first. */
  readonly tiers?: (conditions: {
    own: Fragment
    others: Fragment
  }) => readonly Tier[] | Promise<readonly Tier[]>
  /** Lets counts and facets read an even sample of many matches. */
  readonly sample?: IndexSample
  /** Computed for the rows of a page only. */
  readonly columns?: readonly Fragment[]
  readonly details?: (rows: Cells) => readonly HitDetails[] | Promise<readonly HitDetails[]>
  /** With `isUnexplained`, the search found nothing and no helper has said why. */
  readonly notices?: (
    rows: Cells,
    page: { isUnexplained: boolean },
  ) => readonly Notice[] | Promise<readonly Notice[]>
  /** JSON for the cursors and the page's `reading`: whatever the result rests on that could change. */
  readonly pin?: () => readonly unknown[]
}

/** Some matches that are sorted among themselves, and come before those of any later tier. */
export interface Tier {
  readonly holds: Fragment
  /** `holds` with the search's conditions, where there is a quicker way to write that. */
  readonly matches?: Fragment
}

/** Samples that an index can find without reading the other matches. */
export interface IndexSample {
  /** Roughly how many rows match, with the other criteria. */
  readonly expected: number
  /** The helper's whole condition, for one row in `share`: a power of 2, from 1 to 1,024. */
  readonly where: (share: number) => Fragment
}
