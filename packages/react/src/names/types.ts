import type { Primitive } from '@qbe-kit/core'
import type { ComponentType } from 'react'
import type { Control } from '../controls/types.ts'

/** A key of a `reference`, with its name. A facet's entries and suggestions have this form. */
export interface Named {
  readonly value: Primitive
  readonly label?: string
  readonly count?: number
}

/** What a lookup is asked for: the names of `keys`, or else those that complete `text`. */
export interface LookupQuery {
  /** The field, such as `genre` or `reviews.author`. */
  readonly name: string
  readonly keys?: readonly Primitive[]
  /** Empty for the names to offer before anything is typed. */
  readonly text?: string
}

export type FindNames = (query: LookupQuery) => Promise<readonly Named[]>

/** Whole lists by field, or a function that finds names. */
export type NameSource = Readonly<Partial<Record<string, readonly Named[]>>> | FindNames

/**
 * What `defineLookup` and `lookupFrom` make. It brings its own code, which a form without a
 * `reference` then does not ship.
 */
export interface QbeLookup {
  readonly source: NameSource
  readonly Control: Control
  readonly Learner: ComponentType
}
