import { QbeError, type Field, type Plan } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'

/** No such operator, function or cast for a type; a clash of types or collations; not supported. */
const MISFIT = /^(42(883|725|804|809|846|P18|P21|P22)|0A000)$/
/** How far from an operator or a function its operand can be, in characters. */
const NEAR = 48

/** A statement that the database refused. */
export interface FailedStatement {
  readonly text: string
  readonly values: readonly unknown[]
  /** Its parts that the app wrote: the select list and the scopes. */
  readonly foreign: readonly Fragment[]
}

/** For a column whose type does not suit its helper: an error that names the helper and the fix. */
export function misfitError(
  cause: unknown,
  fields: ReadonlyMap<string, Field>,
  { filters }: Plan,
  { text, foreign }: FailedStatement,
): QbeError | undefined {
  const { code, position } = cause as { code?: unknown; position?: string }
  if (!MISFIT.test(String(code))) return undefined
  // A fault found while running has no position.
  const head = position
    ? Array.from(text)
        .slice(0, +position - 1)
        .join('')
    : ''
  const gapTo = (part: Fragment): number =>
    gap(unnumbered(part.query().text), unnumbered(text), unnumbered(head).length)
  const filtering = new Map(filters.map(({ name, field }) => [name, field]))
  const used = [...new Map([...fields, ...filtering])]
    .filter(([, { definition }]) => definition.expression)
    .map(([name, { context }]) => ({ name, gap: gapTo(context.expression) }))
    .filter((helper) => helper.gap < Infinity)
  if (used.length === 0 || (position && foreign.some((part) => gapTo(part) === 0))) return undefined

  const least = Math.min(...used.map((helper) => helper.gap))
  const near = position && least <= NEAR ? used.filter((helper) => helper.gap === least) : []
  // Several helpers may share a column.
  const suspects =
    [near.filter(({ name }) => filtering.has(name)), near].find(({ length }) => length > 0) ?? used
  const message =
    `The helper ${suspects.map(({ name }) => `"${name}"`).join(' or ')} does not fit the type of its column. ` +
    `Declare the column's own type, or cast in the expression, as in 'code::text'.`
  return new QbeError('invalid_definition', message, { cause })
}

const unnumbered = (text: string): string => text.replace(/\$\d+/g, '$')

/** The characters between a place in the statement and the nearest mention of a part. */
function gap(part: string, statement: string, at: number): number {
  const [before, after] = [statement.lastIndexOf(part, at), statement.indexOf(part, at)]
  return Math.min(
    before < 0 ? Infinity : Math.max(at - before - part.length + 1, 0),
    after < 0 ? Infinity : after - at,
  )
}
