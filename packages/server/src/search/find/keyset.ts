import { sql, type Fragment } from '@qbe-kit/sql'
import type { Cursor, Position } from './cursor.ts'
import { reversed, type SortColumn } from './order.ts'

/** A stretch of the order that one index scan can read. A page reads them in turn until it is full. */
export interface Segment {
  readonly conditions: readonly Fragment[]
  readonly columns: readonly SortColumn[]
  /** Rows to pass over first. */
  readonly offset?: number
  /** Follows the table in the FROM list. The conditions and columns may name what it joins. */
  readonly join?: Fragment
  /** In place of the search's own conditions: the same, narrowed to a tier of its ranking. */
  readonly matches?: Fragment
  readonly tier?: number
}

/** How the rows divide by whether their first sort column has a value. */
export interface Division {
  readonly present: Fragment
  readonly absent: Fragment
  /** What the first column is for the absent rows. */
  readonly absentValue: Fragment
  /** Where the present rows get their first column from another table. */
  readonly joined?: { readonly join: Fragment; readonly value: Fragment }
}

/**
 * Missing values sort last both ways, which no single scan of an index gives. So the rows with a
 * value and the rows without are read apart, each by a row comparison that an index can start at.
 */
export function segments(
  forward: readonly SortColumn[],
  cursor: Cursor | undefined,
  capped?: Division,
): Segment[] {
  const isBackward = cursor?.side.startsWith('<') ?? false
  const columns = isBackward ? forward.map(reversed) : forward
  const first = columns[0] as SortColumn
  const after = (sorted: readonly SortColumn[], position: Position): Fragment[] =>
    cursor ? [beyond(sorted, position, cursor.side.endsWith('='))] : []
  const position = cursor?.position ?? []

  if (!capped && (first.nulls === 'none' || (!cursor && !first.descending))) {
    return [{ conditions: after(columns, position), columns }]
  }
  const { expression } = first
  const rest = columns.slice(1)
  const division = capped ?? {
    present: sql`${expression} IS NOT NULL`,
    absent: sql`${expression} IS NULL`,
    absentValue: expression,
  }
  const { join, value = expression } = capped?.joined ?? {}
  const head: SortColumn = { ...first, expression: value, nulls: 'none' }
  const present: Segment = { conditions: [division.present], columns: [head, ...rest], join }
  const absent: Segment = {
    conditions: [division.absent],
    columns: [{ ...head, expression: division.absentValue }, ...rest],
  }
  if (position[0] === null) {
    const remaining = {
      ...absent,
      conditions: [division.absent, ...after(rest, position.slice(1))],
    }
    return isBackward ? [remaining, present] : [remaining]
  }
  // A row comparison across two tables starts neither's index.
  const start = join && cursor ? [beyond([head], position.slice(0, 1), true)] : []
  const remaining = {
    ...present,
    conditions: [division.present, ...start, ...after(present.columns, position)],
  }
  return isBackward ? [remaining] : [remaining, absent]
}

/** Rows after a position. Its values stay untyped, so each is read as its expression's own type. */
function beyond(columns: readonly SortColumn[], position: Position, inclusive: boolean): Fragment {
  const [{ expression, descending, nulls }, ...rest] = columns as [SortColumn, ...SortColumn[]]
  const [past, atOrPast] = descending ? [sql`<`, sql`<=`] : [sql`>`, sql`>=`]
  if (columns.every((column) => column.nulls === 'none' && column.descending === descending)) {
    const row = sql.list(columns.map((column) => column.expression))
    return sql`(${row}) ${inclusive ? atOrPast : past} (${sql.list(position)})`
  }
  const tied = beyond(rest, position.slice(1), inclusive)
  if (position[0] === null) {
    return nulls === 'first'
      ? sql`${expression} IS NOT NULL OR (${tied})`
      : sql`${expression} IS NULL AND (${tied})`
  }
  const value = sql.value(position[0])
  const later = sql`${expression} ${atOrPast} ${value} AND (${expression} ${past} ${value} OR (${tied}))`
  return nulls === 'last' ? sql`${expression} IS NULL OR (${later})` : later
}
