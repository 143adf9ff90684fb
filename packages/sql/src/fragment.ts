import { SqlError } from './error.ts'
import { isNegative, quoteParameter } from './quote.ts'

/** Values for slots, by name. */
export type Named = Readonly<Record<string, unknown>>

/** A statement as `pool.query` takes it. */
export interface Query {
  text: string
  values: unknown[]
}

/** A statement rendered once, whose slots take new values on each use. */
export interface Prepared {
  readonly text: string
  readonly values: (named?: Named) => unknown[]
}

export class Slot {
  readonly name: string

  constructor(name: string) {
    this.name = name
  }
}

const MAX_PARAMETERS = 65_535
const CAST = /^\s*::/
let renders = 0

const nameOf = (place: string | number): string =>
  typeof place === 'string' ? `The value for "${place}"` : `Value ${place + 1}`

/** `place` is the name of a slot or the index of a value. */
export function checkValue(value: unknown, place: string | number): void {
  if (value === undefined) {
    throw new SqlError('undefined_value', `${nameOf(place)} is undefined. Use null for NULL.`)
  }
  if (typeof value === 'function' || (Array.isArray(value) && value.some(Fragment.is))) {
    const message = `${nameOf(place)} cannot be bound. Call a function; join fragments with sql.list.`
    throw new SqlError('invalid_value', message)
  }
}

function slotValue(named: Named, name: string): unknown {
  if (!Object.hasOwn(named, name)) {
    throw new SqlError('unfilled_slot', `The slot "${name}" is not filled.`)
  }
  checkValue(named[name], name)
  return named[name]
}

/** Rendering wants every slot filled, so looking one up among no values throws. */
const refuseSlot = (part: unknown): unknown =>
  part instanceof Slot ? slotValue({}, part.name) : part

/**
 * An immutable piece of SQL with its values. Placeholders get their numbers when it is rendered.
 *
 * @example
 * ```ts
 * import { sql } from '@qbe-kit/sql'
 *
 * sql`SELECT * FROM orders WHERE ${sql`id = ${7}`}`.query()
 * // { text: 'SELECT * FROM orders WHERE id = $1', values: [7] }
 * ```
 */
export class Fragment {
  readonly #strings: readonly string[]
  readonly #parts: readonly unknown[]
  readonly #negative: boolean
  // What the latest render made of this fragment, so that a second use repeats its `$n`.
  #renderId = 0
  #rendered = ''

  constructor(strings: readonly string[], parts: readonly unknown[], negative = false) {
    this.#negative = negative
    this.#strings = strings
    this.#parts = parts
  }

  /** Private fields cannot come from JSON, so a look-alike never passes. */
  static readonly is = (value: unknown): value is Fragment =>
    typeof value === 'object' && value !== null && #parts in value

  /** A fresh `{ text, values }`. Throws on an unfilled slot. */
  query(): Query {
    const values: unknown[] = []
    const text = this.#render(++renders, (part) => `$${values.push(refuseSlot(part))}`)
    if (values.length > MAX_PARAMETERS) {
      const message = `A statement takes 65535 values, not ${values.length}. Bind an array, or use sql.unnest.`
      throw new SqlError('too_many_values', message)
    }
    return { text, values }
  }

  /** The text, then each value. */
  *[Symbol.iterator](): Iterator<unknown> {
    const { text, values } = this.query()
    yield text
    yield* values
  }

  /** The text with every value quoted into it. `dump` may convert each value first. */
  inline(dump: (value: unknown) => unknown = (value) => value): string {
    return this.#render(++renders, (part, next) => {
      const value = dump(refuseSlot(part))
      return isNegative(value) ? beforeCast(quoteParameter(value), next) : quoteParameter(value)
    })
  }

  /** The text between the values, and the values: the arguments of another library's tag. */
  toTemplate(): { strings: string[]; values: unknown[] } {
    return this.#flatten(refuseSlot)
  }

  /** A copy with the named slots filled by values or fragments. Other slots stay open. */
  fill(named: Named): Fragment {
    const filled = new Map<unknown, Fragment>()
    const fillPart = (part: unknown): unknown => {
      const isFilledSlot = part instanceof Slot && Object.hasOwn(named, part.name)
      if (!isFilledSlot && !Fragment.is(part)) return part
      const identity = part instanceof Slot ? part.name : part
      const fragment =
        filled.get(identity) ??
        (part instanceof Slot
          ? new Fragment(['', ''], [slotValue(named, part.name)])
          : new Fragment(part.#strings, part.#parts.map(fillPart), part.#negative))
      filled.set(identity, fragment)
      return fragment
    }
    return new Fragment(this.#strings, this.#parts.map(fillPart))
  }

  /** A function that fills the slots, with the nesting flattened once beforehand. */
  compile(): (named?: Named) => Fragment {
    const { strings, values } = this.#flatten((part) =>
      part instanceof Slot ? part : new Fragment(['', ''], [part]),
    )
    const flat = new Fragment(strings, values)
    return (named = {}) => flat.fill(named)
  }

  /** Renders the text once; `values(named)` then gives the values for each execution. */
  prepare(): Prepared {
    const parts: unknown[] = []
    const slots = new Map<string, number>()
    const text = this.#render(++renders, (part) => {
      if (!(part instanceof Slot)) return `$${parts.push(part)}`
      const number = slots.get(part.name) ?? parts.push(part)
      slots.set(part.name, number)
      return `$${number}`
    })
    const values = (named: Named = {}): unknown[] =>
      parts.map((part) => {
        const value = part instanceof Slot ? slotValue(named, part.name) : part
        if (!Fragment.is(value)) return value
        throw new SqlError('invalid_value', 'Prepared text is fixed: fill in fragments first.')
      })
    return { text, values }
  }

  /** The parts with this fragment between them. */
  join(parts: Iterable<unknown>): Fragment
  join(...parts: Fragment[]): Fragment
  join(...args: unknown[]): Fragment {
    const parts: unknown[] = []
    for (const part of partsOf(args)) {
      if (parts.length > 0) parts.push(this)
      parts.push(part)
    }
    return new Fragment(Array<string>(parts.length + 1).fill(''), parts)
  }

  /** A fragment inside a JSON value would be stored as `{}`. */
  toJSON(): never {
    throw new SqlError('invalid_value', 'A fragment is not JSON. Use its query() or inline().')
  }

  /** SQL text cannot hold NUL, which makes it a safe mark for the place of a part. */
  #flatten(map: (part: unknown) => unknown): { strings: string[]; values: unknown[] } {
    const parts: unknown[] = []
    const pieces = this.#render(++renders, (part) => `\0${parts.push(map(part))}\0`).split('\0')
    return {
      strings: pieces.filter((_, at) => at % 2 === 0),
      values: pieces.filter((_, at) => at % 2 === 1).map((number) => parts[+number - 1]),
    }
  }

  #render(id: number, place: (part: unknown, next: string) => string): string {
    if (this.#renderId === id) return this.#rendered
    const strings = this.#strings
    const parts = this.#parts
    let text = strings[0] as string
    for (let at = 0; at < parts.length; at++) {
      const next = strings[at + 1] as string
      const part = parts[at]
      if (!Fragment.is(part)) text += place(part, next)
      else if (part.#negative) text += beforeCast(part.#render(id, place), next)
      else text += part.#render(id, place)
      text += next
    }
    this.#renderId = id
    return (this.#rendered = text)
  }
}

/** `-1::text` would cast before it negates. */
function beforeCast(negative: string, next: string): string {
  return CAST.test(next) ? `(${negative})` : negative
}

/** Reads "an iterable, or separate arguments". Fragments and strings iterate, but are parts. */
export function partsOf(args: unknown[]): unknown[] {
  const [only] = args
  const isCollection =
    args.length === 1 && typeof only === 'object' && only !== null && !Fragment.is(only)
  const parts = isCollection && Symbol.iterator in only ? [...(only as Iterable<unknown>)] : args
  parts.forEach(checkValue)
  return parts
}
