import type { Fragment } from '@qbe-kit/sql'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { PgRange } from '../types/range.ts'

/** A column with more to say than its type. */
export interface ColumnOptions {
  /** A PostgreSQL type name, such as `numeric(8, 2)` or `text[]`. */
  readonly type: string
  /** Default false: the column is `NOT NULL`. */
  readonly nullable?: boolean
  readonly default?: Fragment
  /** `'identity'` numbers the rows. An expression makes a stored column that cannot be written. */
  readonly generated?: 'identity' | Fragment
  /** `UNIQUE`, `REFERENCES ...` or `CHECK (...)`. */
  readonly constraints?: Fragment
  /** Types the column, and checks each value that is read. For JSON, enums and composites. */
  readonly schema?: StandardSchemaV1
}

/** Columns by name: a type name, or options. */
export type Columns = Readonly<Record<string, string | ColumnOptions>>

type Serial = `${'' | 'small' | 'big'}serial` | `serial${2 | 4 | 8}`
type Big = 'bigint' | 'int8' | 'bigserial' | 'serial8' | 'numeric' | 'decimal'
type Whole = 'smallint' | 'integer' | `int${'' | 2 | 4}` | Serial
type Float = 'real' | 'double precision' | `float${'' | 4 | 8}`
type Zone = '' | 'tz' | ` with${'' | 'out'} time zone`
type Moment = 'date' | `timestamp${Zone}`
type Characters = 'text' | 'citext' | 'varchar' | 'char' | `character${'' | ' varying'}`
type OtherText = 'uuid' | 'interval' | `time${Zone}` | 'inet' | 'cidr' | 'macaddr' | 'tsvector'

/** What each kind of type loads as, and what it takes. */
type Kind =
  | { name: Big; read: string; write: string | number | bigint }
  | { name: Exclude<Whole, Big> | Float; read: number; write: number }
  | { name: Moment; read: string; write: string | Date }
  | { name: Characters | OtherText; read: string; write: string }
  | { name: 'boolean' | 'bool'; read: boolean; write: boolean }
  | { name: 'bytea'; read: Buffer; write: Uint8Array }
  | { name: 'int4range'; read: PgRange<number>; write: PgRange | string }
  | {
      name: `${'int8' | 'num' | 'date' | 'ts' | 'tstz'}range`
      read: PgRange<string>
      write: PgRange | string
    }

type Way = 'read' | 'write'
type KindOf<Name, K = Kind> = K extends Kind ? (Name extends K['name'] ? K : never) : never

type TypeValue<Name extends string, W extends Way> = Name extends `${infer Element}[]`
  ? W extends 'read'
    ? TypeValue<Element, W>[]
    : readonly TypeValue<Element, W>[]
  : Name extends `${infer Before}(${string})${infer After}`
    ? TypeValue<`${Before}${After}`, W>
    : [KindOf<Name>] extends [never]
      ? unknown
      : KindOf<Name>[W]

type TypeName<C> = Lowercase<C extends { type: infer Name extends string } ? Name : C & string>

type Value<C, W extends Way> =
  | (C extends { schema: StandardSchemaV1<infer Input, infer Output> }
      ? { read: Output; write: Input }[W]
      : TypeValue<TypeName<C>, W>)
  | (C extends { nullable: true } ? null : never)

type Presence<C> = C extends { generated: Fragment }
  ? 'computed'
  : C extends { nullable: true } | { default: Fragment } | { generated: 'identity' }
    ? 'optional'
    : TypeName<C> extends Serial
      ? 'optional'
      : 'required'

type NamesOf<C, P> = { [Name in keyof C]: Presence<C[Name]> extends P ? Name : never }[keyof C]
type Flat<T> = { -readonly [Name in keyof T]: T[Name] } & {}

export type Row<C> = Flat<{ [Name in keyof C]: Value<C[Name], 'read'> }>

/** `Also` is what a column takes besides its values: a fragment, in the forms for one row. */
export type Values<C, Names extends keyof C, Also = never> = {
  [Name in Names]: Value<C[Name], 'write'> | Also
}

export type Insert<C, Also = never> = Flat<
  Values<C, NamesOf<C, 'required'>, Also> & Partial<Values<C, NamesOf<C, 'optional'>, Also>>
>

export type Changes<C, Also = never> = Partial<Insert<C, Also>>

/** Columns that must equal these values (`null` means `IS NULL`), or any condition. */
export type Filter<C> = Partial<Values<C, keyof C, Fragment>> | Fragment

export type KeyNames<C> = (keyof C & string) | readonly (keyof C & string)[]

export type KeyColumns<C, K> = Values<C, (K extends readonly (infer Name)[] ? Name : K) & keyof C>

/** The value of a single key, or an object for a composite one. */
export type Key<C, K> = K extends keyof C ? Value<C[K], 'write'> : Flat<KeyColumns<C, K>>
