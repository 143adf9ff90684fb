import type { Fragment } from '@qbe-kit/sql'
import type { FieldDescription, Primitive } from '../description.ts'

/** The registry that a helper is placed in. */
export interface HelperSource {
  /** The helper's name there. */
  readonly name: string
  /** The registry's `jsonb` column, if it has one. */
  readonly document: string | undefined
  /** The registry's table and key. */
  readonly table?: TableName
  readonly key?: readonly string[]
  /** All the helpers of that registry, this one included. */
  readonly helpers?: Readonly<Record<string, { define: (source: HelperSource) => HelperBehaviour }>>
}

/** What a helper's functions are given beside the value. */
export interface HelperContext {
  /** The definition's `expression`, or its generated column when it is `stored`. */
  readonly expression: Fragment
  /** The name by which a subquery can refer to the row. */
  readonly table: Fragment
  readonly timeZone: string
  /** The caller's scope for a relation or reference of this registry, if it has one. */
  readonly scopeOf?: (name: string) => Fragment | undefined
  /** The search has dozens of values, so each condition should be quick to turn a row down. */
  readonly isCrowded?: boolean
  /** The schema of the definition's `extension`, where a server has looked it up. */
  readonly schemaOf?: (extension: string) => string | undefined
}

/** One index. Core names it and writes the statement. */
export interface IndexDefinition {
  /** The expression. Its values are quoted into the statement. */
  readonly on: Fragment
  /** Default `btree`, which also gets the registry's leading columns before and key after. */
  readonly using?: 'btree' | 'gin' | 'gist' | 'spgist' | 'brin' | 'hash'
  readonly operatorClass?: string
  /** A statistics target for the expression, which `qbe apply` and `qbe sql` set. Not for `btree`. */
  readonly statistics?: number
  /** Another table than the registry's. The index is then on the expression alone. */
  readonly table?: TableName
  /** With `table`: a second column. */
  readonly thenOn?: Fragment
}

/** Something that the database must have. A function's `definition` is all that follows its name. */
export type Requirement =
  | { readonly extension: string }
  | { readonly function: string; readonly definition: string }
  | { readonly statement: string }

/** A table or view, with or without its schema. */
export type TableName = string | readonly [schema: string, table: string]

/** What a facet counts. Rows whose value is null are not counted. */
export interface FacetSource {
  readonly value: Fragment
  /** For a row with many values: the set-returning call that lists those in `value`. */
  readonly each?: (value: Fragment) => Fragment
  /** Whether an item of `each`, or else the value, is one that a criterion could match. */
  readonly keep?: (item: Fragment, value: Fragment) => Fragment
  /** Values that are equal after this are one entry, as they are to a criterion. */
  readonly fold?: (item: Fragment) => Fragment
  /** A value also finds rows that have other values, so each entry is counted by its criterion. */
  readonly overlaps?: boolean
  /** Text or a list that has every value's words, already folded. `suggest` gets an index on it. */
  readonly words?: Fragment
}

/** How a row reaches the rows of another table that it is shown by. */
export interface Reference {
  readonly table: TableName
  /** The other table's key and text, as expressions on that table. */
  readonly key: Fragment
  readonly text: Fragment
  /** The name of the key's column. */
  readonly keyColumn?: string
  /** A row may reach several. */
  readonly many: boolean
  /** The table between, and a SELECT of its two columns as `qbe_from` and `qbe_to`. */
  readonly through?: {
    readonly table: TableName
    readonly from: string
    readonly to: string
    readonly links: Fragment
  }
  /** A SELECT of `qbe_key` and `qbe_text` from the other table's rows in the caller's scope. */
  readonly rows: (context: HelperContext) => Fragment
  /** To one: a SELECT of what a row's column may be, `qbe_own`, and what it then sorts by, `qbe_sorted`. */
  readonly sorted?: (context: HelperContext) => Fragment
  /** The row reaches a key in scope that passes the test. `context.expression` is its own column. */
  readonly reaches: (test: (key: Fragment) => Fragment, context: HelperContext) => Fragment
}

/** A notice for the person searching, given when the database finds `when` true. */
export interface NoticeRule {
  readonly code: string
  readonly message: string
  /** A condition that reads no row. */
  readonly when: Fragment
}

/** What the server needs to correct a misspelt word from the rows themselves. */
export interface Spelling {
  /** Rows with any of these whole words. */
  readonly hasAny: (words: readonly string[]) => Fragment
  /** Rows with a word that starts so. */
  readonly hasStart: (start: string) => Fragment
  /** A row's words in lower case, as `text[]`. */
  readonly words: Fragment
  /** Whether the search passes over this word. */
  readonly isIgnored: (word: string) => Fragment
}

type Hook<Input, Output = Fragment> = (input: Input, context: HelperContext) => Output

/** How typed input becomes a value. */
interface ReadingInput {
  /** Runs before `input`, on text that is already clean. Gives the value, or why it is refused. */
  readonly prepare?: (value: Primitive) => { value: Primitive } | { problem: string }
  /** Also search for text exactly as given. Default: whether there is an `expression`. */
  readonly verbatim?: boolean
  /** As text it also takes a whole number, for a column that may hold either. */
  readonly takesNumbers?: boolean
  /** Part of a value finds it, so a form need not wait for a suggestion to be chosen. */
  readonly partial?: boolean
  readonly example?: FieldDescription['example']
}

/** Which rows a criterion finds. */
interface Filtering<Value, Argument> {
  /** The condition for one value; with `multiple`, for the whole list. */
  readonly where: Hook<Argument>
  /** The condition for any of several values, where that beats joining `where` with OR. */
  readonly whereAny?: Hook<Value[]>
  /** The condition for all of several values. Allows `{ all }`. */
  readonly whereAll?: Hook<Value[]>
  /** Allows bounds: `true` compares `expression`; a function writes one comparison. */
  readonly range?: boolean | Hook<{ operator: Fragment; value: Value }>
  /** Rows without a value, where that is not `expression IS NULL`. Allows `{ missing }`. */
  readonly missing?: (context: HelperContext) => Fragment
}

/** What a row has for this helper. */
interface RowValue {
  /** The row's value. Allows `{ missing }`, `range`, `facet`, `suggest` and `stored`. */
  readonly expression?: Fragment
  /** The PostgreSQL type of `expression`, where it is not the helper's `type`. */
  readonly expressionType?: string
  /** The stored text that `expression` casts, and when it casts, for `qbe doctor`. */
  readonly cast?: { readonly text: Fragment; readonly works: Fragment }
  /** Makes its values the keys of another table, labelled and scoped there. */
  readonly reference?: Reference
}

/** How rows are sorted. */
interface Ordering<Argument> {
  /** The sort expression. */
  readonly order?: Hook<Argument>
  /** `order` uses the value, so it is skipped when there is no criterion. Default: tried once without. */
  readonly orderNeedsValue?: boolean
  /** `order` is a score, higher for better, and the default order when there is a criterion. */
  readonly ranked?: boolean
  /** The score weighs each word by rarity, so `example` picks the words that a text repeats. */
  readonly weighsWords?: boolean
}

/** What facets and suggestions count. */
interface Counting<Value> {
  /** What to count, where that is not `expression`. Given the values chosen for this helper. */
  readonly facetSource?: Hook<Value[], FacetSource>
  /** Makes the facet a tree: `facetSource` gives the children of the chosen path. */
  readonly delimiter?: string
  /** Rewrites both sides before a suggestion is compared with what was typed. */
  readonly fold?: (text: Fragment) => Fragment
}

/** What a page shows beside its rows. */
interface Explaining<Value> {
  /** A snippet: text with each match between U+0001 and U+0002, and U+0003 for `<`. */
  readonly headline?: Hook<Value[]>
  readonly notices?: Hook<Value, NoticeRule[]>
  /** Offers a correction when text finds nothing. */
  readonly spelling?: (context: HelperContext) => Spelling
}

/** What the database needs, and what the planner should know. */
interface Indexing {
  readonly index?: false | ((context: HelperContext) => IndexDefinition | IndexDefinition[])
  /** Keep `expression` in a generated column. */
  readonly stored?: boolean
  /** What the helper needs in the database before its columns and indexes. */
  readonly requires?: readonly Requirement[]
  /** Further statements that it needs first, each safe to run again. */
  readonly setup?: readonly string[]
  /** What makes `expression` fail, and with it a write, once it is indexed or stored. */
  readonly failsOn?: 'uncastable value' | 'long text'
  /** An extension that conditions use, whose schema may be off the search path. */
  readonly extension?: string
  /** Testing a row is far slower than using the index, so counts must not sample rows. */
  readonly costly?: boolean
  /** A page is found by this helper's index alone. `false` also undoes the steering for `costly`. */
  readonly selective?: boolean
}

/** All that a helper knows, by purpose. Only `where` is required. */
export interface HelperBehaviour<Value = unknown, Argument = Value>
  extends
    ReadingInput,
    Filtering<Value, Argument>,
    RowValue,
    Ordering<Argument>,
    Counting<Value>,
    Explaining<Value>,
    Indexing {}
