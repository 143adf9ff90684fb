import type { Fragment } from '@qbe-kit/sql'
import type { Path } from '../error.ts'
import type { Hit, Notice } from '../results.ts'

/** What a helper adds to a hit, under its own name. */
export type HitDetails = Partial<Pick<Hit, 'snippets' | 'highlights'>>

/** The values of a ranking's `columns`, as text, for each row of a page. */
type Cells = readonly (readonly (string | null)[])[]

/** What a ranker has prepared. Each part is optional. */
export interface Ranking<Value = unknown> {
  /** In place of the helper's `where`, for every call. `path` is where the value stands in the input. */
  readonly where?: (value: Value, path: Path) => Fragment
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
