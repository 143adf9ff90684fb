import { isDate } from 'node:util/types'
import { isFragment } from '@qbe-kit/sql'
import { dumpDate } from './dates.ts'
import { quoteField } from './fields.ts'

/** A value as it goes to the server. */
export type Parameter = string | Buffer | null

type Dumper = (value: never) => unknown

// JSON.stringify turns each of these into {}.
const OPAQUE = [Map, Set, Promise, RegExp, Error, ArrayBuffer]

export const toText = (dumped: string | Buffer): string =>
  typeof dumped === 'string' ? dumped : `\\x${dumped.toString('hex')}`

/** SQL has no literal for -0. */
const isNumeral = (value: unknown): boolean => Number.isFinite(value) && !Object.is(value, -0)

const isLiteral = (value: unknown): boolean =>
  Array.isArray(value)
    ? value.flat(Infinity).every(isNumeral)
    : isNumeral(value) || typeof value === 'bigint' || typeof value === 'boolean'

/** Turns JavaScript values into PostgreSQL's input text, for parameters, COPY and `inline`. */
export class Dumpers {
  readonly #byPrototype = new Map<unknown, Dumper>()

  register(prototype: unknown, dumper: Dumper): void {
    this.#byPrototype.set(prototype, dumper)
  }

  readonly dump = (value: unknown): Parameter => this.#dumpPlain(this.#convert(value))

  readonly dumpText = (value: unknown): string | null => {
    const dumped = this.dump(value)
    return dumped === null ? null : toText(dumped)
  }

  /** For `Fragment.inline`, which writes numbers, booleans and bytes best by itself. */
  readonly dumpInline = (value: unknown): unknown => {
    const plain = this.#convert(value)
    return isLiteral(plain) ? plain : this.#dumpPlain(plain)
  }

  /** Applies the dumper of the value's nearest class. */
  #convert(value: unknown): unknown {
    if (typeof value !== 'object' || value === null || this.#byPrototype.size === 0) return value
    for (let link: unknown = value; (link = Object.getPrototypeOf(link));) {
      const dumper = this.#byPrototype.get(link)
      if (dumper) return dumper(value as never)
    }
    return value
  }

  #dumpPlain(value: unknown): Parameter {
    switch (typeof value) {
      case 'string':
        return value
      case 'number':
        return Object.is(value, -0) ? '-0' : String(value)
      case 'bigint':
      case 'boolean':
        return String(value)
      case 'object':
        return value === null ? null : this.#dumpObject(value)
      case 'undefined':
        throw new Error('The value is undefined. Use null for NULL.')
      default:
        throw new Error(`A ${typeof value} has no SQL form.`)
    }
  }

  #dumpObject(value: object): Parameter {
    if (Array.isArray(value)) return `{${Array.from(value, this.#dumpElement).join(',')}}`
    if (isDate(value)) return dumpDate(value)
    if (ArrayBuffer.isView(value)) {
      return Buffer.from(value.buffer, value.byteOffset, value.byteLength)
    }
    if ('toPostgres' in value && typeof value.toPostgres === 'function') {
      return this.dump((value as { toPostgres(dump: unknown): unknown }).toPostgres(this.dumpText))
    }
    if (isFragment(value) || OPAQUE.some((kind) => value instanceof kind)) {
      throw new Error(`A ${value.constructor.name} has no SQL form. Convert it, or add a dumper.`)
    }
    return JSON.stringify(value)
  }

  readonly #dumpElement = (element: unknown): string => {
    const text = this.dumpText(element)
    if (text === null) return 'NULL'
    return Array.isArray(element) ? text : quoteField(text)
  }
}
