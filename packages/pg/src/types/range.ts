import { joinFields, splitFields } from './fields.ts'

/** Which ends of a range are included, as PostgreSQL writes it, or `'empty'`. */
export type RangeBounds = '[)' | '[]' | '(]' | '()' | 'empty'

/**
 * A value of a PostgreSQL range type. A `null` end is unbounded.
 *
 * @example
 * ```ts
 * import { PgRange } from '@qbe-kit/pg'
 * import { sql } from '@qbe-kit/sql'
 *
 * sql`SELECT * FROM bookings WHERE stay && ${new PgRange('2024-07-01', '2024-07-15')}`
 * ```
 */
export class PgRange<T = unknown> {
  readonly lower: T | null
  readonly upper: T | null
  readonly bounds: RangeBounds

  constructor(lower: T | null, upper: T | null, bounds: RangeBounds = '[)') {
    this.lower = lower
    this.upper = upper
    this.bounds = bounds
  }

  /** The text form. This is pg's own hook, so a range also binds through a bare pool. */
  toPostgres(dump: (value: unknown) => string | null): string {
    if (this.bounds === 'empty') return 'empty'
    const ends = joinFields([dump(this.lower), dump(this.upper)])
    return `${this.bounds.charAt(0)}${ends}${this.bounds.charAt(1)}`
  }
}

export function loadRange(text: string, load: (text: string) => unknown): PgRange {
  if (text === 'empty') return new PgRange(null, null, 'empty')
  const [lower, upper] = splitFields(text).map((end) => (end === null ? null : load(end)))
  return new PgRange(lower, upper, `${text.charAt(0)}${text.slice(-1)}` as RangeBounds)
}
