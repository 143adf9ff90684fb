import { isFragment, sql, type Fragment } from '@qbe-kit/sql'
import { refuseHelper } from '../error.ts'
import type { HelperSource } from '../helpers/definition.ts'

/** A bare name, a JSON accessor such as `state->'a'->0`, or any other SQL. */
export type Expression = string | Fragment

/** An expression, understood. Every fragment here is safe beside any operator. */
export interface Resolved {
  readonly kind: 'json' | 'column' | 'sql'
  /** The value; for JSON, as text. */
  readonly text: Fragment
  /** The value; for JSON, as `jsonb`. */
  readonly json: Fragment
  /** `text`, of a row variable. Only a column or an accessor can be written so. */
  readonly ofRow?: (row: Fragment) => Fragment
  /** For JSON reached by object keys alone: the column and those keys. */
  readonly within?: { readonly column: Fragment; readonly keys: readonly string[] }
}

const NAME = String.raw`(?:[\p{L}_][\p{L}\p{N}_]*|"(?:[^"]|"")+")`
const STEP = String.raw`([-#]>>?)\s*('(?:[^']|'')*'|-?\d+)`
const BARE_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u
const COLUMN = new RegExp(`^${NAME}$`, 'u')
const ACCESSOR = new RegExp(String.raw`^(${NAME}(?:\.${NAME})?)((?:\s*${STEP})+)$`, 'u')

export function resolve(expression: Expression, { name, document }: HelperSource): Resolved {
  if (!isFragment(expression) && (typeof expression !== 'string' || expression.trim() === '')) {
    refuseHelper({ name }, 'needs a name, an accessor or SQL as its expression')
  }
  // An index cannot hold parameters, and serves only a query that has the very same expression.
  let text = (isFragment(expression) ? expression.inline() : expression).trim()
  if (!isFragment(expression) && BARE_NAME.test(text)) {
    text = document
      ? sql`${sql.identifier(document)} -> ${sql.escape(text)}`.inline()
      : sql.identifier(text).inline()
  }

  const [, root = '', path = ''] = ACCESSOR.exec(text) ?? []
  const steps = Array.from(path.matchAll(new RegExp(STEP, 'g')), ([, arrow = '', key = '']) => ({
    arrow: arrow.slice(0, 2),
    key,
  }))
  if (steps.length === 0) {
    const kind = COLUMN.test(text) ? 'column' : 'sql'
    const whole = sql.raw(kind === 'column' ? text : `(${text})`)
    return {
      kind,
      text: whole,
      json: whole,
      ofRow: kind === 'column' ? (row) => sql`${row}.${whole}` : undefined,
    }
  }
  const write = (ending: string, row = ''): Fragment => {
    const arrows = steps.map(
      ({ arrow, key }, at) => `${arrow}${at === steps.length - 1 ? ending : ''} ${key}`,
    )
    return sql.raw(`(${row}${root} ${arrows.join(' ')})`)
  }
  const byKeys = steps.every(({ arrow, key }) => arrow === '->' && key.startsWith("'"))
  const keys = steps.map(({ key }) => key.slice(1, -1).replaceAll("''", "'"))
  return {
    kind: 'json',
    text: write('>'),
    json: write(''),
    ofRow: COLUMN.test(root) ? (row) => write('>', `${row.inline()}.`) : undefined,
    within: byKeys ? { column: sql.raw(root), keys } : undefined,
  }
}
