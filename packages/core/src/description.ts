/** The types whose values core can read from JSON, a form or a URL. */
export type ValueType =
  | 'text'
  | 'int'
  | 'bigint'
  | 'numeric'
  | 'float'
  | 'boolean'
  | 'date'
  | 'timestamp'
  | 'timestamptz'
  | 'uuid'

/** One value of a criterion. */
export type Primitive = string | number | boolean

/** The kind of control that a helper wants. A user's own helper may name any other. */
export type ControlKind =
  | 'search'
  | 'text'
  | 'number'
  | 'number-range'
  | 'date'
  | 'date-range'
  | 'select'
  | 'boolean'
  | 'tags'
  | 'path'
  | 'group'
  | 'reference'
  | (string & Record<never, never>)

/** How much one search may ask for. */
export interface Limits {
  /** Characters in one text. Default 1,000. */
  readonly textLength: number
  /** Values in one list. Default 1,000. */
  readonly listLength: number
  /** Levels of `$or`, `$and`, `$not`, `not` and relations. Default 8. */
  readonly depth: number
  /** Criteria in the whole search. Default 200. */
  readonly conditions: number
}

/** What a form needs to know about one helper. */
export interface FieldDescription {
  readonly name: string
  readonly label: string
  readonly description?: string
  /** `any` takes a string, number or boolean as it is given. */
  readonly type: ValueType | 'any'
  readonly control: ControlKind
  /** The only values allowed, if they are fixed. */
  readonly options?: readonly { readonly value: Primitive; readonly label: string }[]
  /** Whether its natural criterion is a list, even of one value. Every field takes a list. */
  readonly list: boolean
  /** Whether it takes `{ min, max, gt, lt }`. */
  readonly range: boolean
  /** Whether it takes `{ all }`. */
  readonly all: boolean
  /** Whether it takes `{ missing }`. */
  readonly missing: boolean
  /** `relative` and `rank` need the field's criterion; `rank` is best first when descending. */
  readonly order: false | 'value' | 'relative' | 'rank'
  /** `buckets` has ranges for values; `tree` has the children of the chosen path. */
  readonly facet: false | 'values' | 'buckets' | 'tree'
  readonly suggest: boolean
  /** What `example` makes of a row's value: itself, any of its words, or its longest word. */
  readonly example: 'value' | 'words' | 'word'
  /** Its rank weighs each word by rarity, so `example` picks the words that a text repeats. */
  readonly weighsWords?: true
  /** Its values are keys, shown by the `label` that facets and suggestions give them. */
  readonly labelled?: true
  /** Part of a value finds it. */
  readonly partial?: true
  /** A whole number is taken as its digits, though the type is text. */
  readonly takesNumbers?: true
  /** What parts a path. */
  readonly delimiter?: string
  /** The fields of a relation. They have no order, facet or suggestions. */
  readonly fields?: readonly FieldDescription[]
}

/** A registry as JSON, with no SQL in it. */
export interface QbeDescription {
  readonly fields: readonly FieldDescription[]
  readonly defaultOrder: readonly (string | readonly [string, boolean])[]
  /** `offset` is how many rows deep pages by number reach, where that is not 10,000. */
  readonly limits: Limits & { readonly offset?: number }
}
