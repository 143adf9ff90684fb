import { parse as parseArray } from 'postgres-array'
import { DataError } from '../error.ts'
import type { LoadOptions } from '../options.ts'
import { RANGES, SCALARS, type Loader } from './built-in.ts'
import { loadAsUtc, loadTimestamptz, toDate } from './dates.ts'
import { splitFields } from './fields.ts'
import { OwnArrays } from './own-arrays.ts'
import { loadRange } from './range.ts'

/** How a type is built from others, by OID. */
export type Shape =
  | { readonly kind: 'array' | 'range' | 'domain'; readonly of: number }
  | { readonly kind: 'composite'; readonly fields: readonly (readonly [string, number])[] }

const shapes = new Map<number, Shape>()
const loaders = new Map<number, Loader>()
for (const [oid, array, load] of Object.values(SCALARS)) {
  shapes.set(array, { kind: 'array', of: oid })
  if (load) loaders.set(oid, load)
}
for (const [oid, array, subtype] of Object.values(RANGES)) {
  shapes.set(array, { kind: 'array', of: oid }).set(oid, { kind: 'range', of: subtype })
}

const [TIMESTAMP, TIMESTAMPTZ] = [1114, 1184]
const INSTANTS = new Map<string, ReadonlyMap<number, Loader>>([
  ['utc', new Map([[TIMESTAMP, loadAsUtc]])],
  [
    'date',
    new Map([
      [TIMESTAMP, (text) => toDate(loadAsUtc(text))],
      [TIMESTAMPTZ, (text) => toDate(loadTimestamptz(text))],
    ]),
  ],
])

/** One database's loaders. A type's loader also serves the arrays, ranges and rows made of it. */
export class Loaders {
  readonly ownArrays: OwnArrays
  readonly #shapes: Map<number, Shape>
  readonly #loaders: Map<number, Loader>
  #itemsOf: ReadonlyMap<number, number> | undefined
  /** Replace this database's own loaders, for one call. */
  #overrides: ReadonlyMap<number, Loader> | undefined

  constructor(
    known: Map<number, Shape> = new Map(shapes),
    loads: Map<number, Loader> = new Map(loaders),
    ownArrays: OwnArrays = new OwnArrays(),
  ) {
    this.ownArrays = ownArrays
    this.#shapes = known
    this.#loaders = loads
  }

  /** These loaders as one call wants them. */
  with({ timestamps, ownArrays, registeredTypes = true }: LoadOptions = {}): Loaders {
    if (timestamps === undefined && !ownArrays && registeredTypes) return this
    const view = registeredTypes
      ? new Loaders(this.#shapes, this.#loaders, this.ownArrays)
      : new Loaders(shapes, loaders, this.ownArrays)
    if (timestamps !== undefined) {
      view.#overrides = INSTANTS.get(timestamps)
      if (!view.#overrides)
        throw new DataError('invalid_argument', "timestamps is 'utc' or 'date'.")
    }
    if (ownArrays) view.#itemsOf = this.ownArrays.itemsOf
    return view
  }

  describe(oid: number, shape: Shape): void {
    this.#shapes.set(oid, shape)
  }

  register(oid: number, load: Loader): void {
    this.#loaders.set(oid, load)
  }

  /** Undefined for a type that stays text. */
  find(oid: number): Loader | undefined {
    return this.#overrides?.get(oid) ?? this.#loaders.get(oid) ?? this.#derive(oid)
  }

  #derive(oid: number): Loader | undefined {
    const of = this.#itemsOf?.get(oid)
    const shape: Shape | undefined =
      this.#shapes.get(oid) ?? (of === undefined ? undefined : { kind: 'array', of })
    if (!shape) return undefined
    if (shape.kind === 'composite') return this.#composite(shape.fields)
    const load = this.find(shape.of)
    if (shape.kind === 'domain') return load
    if (shape.kind === 'range') return (text) => loadRange(text, load ?? String)
    return load ? (text) => parseArray(text, load) : (text) => parseArray(text)
  }

  #composite(fields: readonly (readonly [string, number])[]): Loader {
    const parts = fields.map(([name, oid]) => ({ name, load: this.find(oid) ?? String }))
    return (text) => {
      const cells = splitFields(text)
      if (cells.length !== Math.max(parts.length, 1)) {
        throw new Error('The composite type has changed. Register it again.')
      }
      return Object.fromEntries(
        parts.map(({ name, load }, at) => {
          const cell = cells[at] ?? null
          return [name, cell === null ? null : load(cell)]
        }),
      )
    }
  }
}
