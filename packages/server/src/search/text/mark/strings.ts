import { sql, type Fragment } from '@qbe-kit/sql'

/** No more of a text is searched. */
const MAX_LENGTH = 180_000

/** Fields of any type, as one column that no type parser or setting changes. */
export const asStrings = (fields: readonly Fragment[]): Fragment =>
  sql`json_build_array(${sql.list(fields)})::text`

/** Each field's text. The items of a list or an object are parted by a dot, and its keys left out. */
export function readStrings(column: unknown): string[] {
  const fields = JSON.parse(String(column)) as unknown[]
  return fields.map((field) => itemsOf(unwrapped(field)).join(' · ').slice(0, MAX_LENGTH))
}

/** A property of a JSON document arrives as text, whatever it holds. */
function unwrapped(field: unknown): unknown {
  if (typeof field !== 'string' || !/^[[{]/.test(field)) return field
  try {
    return JSON.parse(field)
  } catch {
    return field
  }
}

function itemsOf(field: unknown): string[] {
  const [items, pending] = [[] as string[], [field]]
  // A loop, since JSON can be nested deeper than the stack.
  while (pending.length > 0) {
    const value = pending.pop()
    if (typeof value === 'string' || typeof value === 'number') items.push(String(value))
    else if (typeof value === 'object' && value)
      for (const inner of Object.values(value).reverse()) pending.push(inner)
  }
  return items
}
