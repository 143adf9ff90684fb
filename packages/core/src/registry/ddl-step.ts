import type { IndexDefinition, Requirement, TableName } from '../helpers/definition.ts'

/** One statement of `setupSql()` or `indexSql()`, with what a tool needs to know about it. */
export type DdlStep = {
  /** The helpers that need it. One inside a relation is named by its dotted path. */
  readonly helpers: readonly string[]
  readonly sql: string
} & (
  | {
      readonly kind: 'setup'
      /** What the statement makes. A helper's own `setup` does not say. */
      readonly makes?: Requirement
    }
  | {
      readonly kind: 'column' | 'index'
      readonly table: TableName
      readonly name: string
      /** What follows the column's name, or the index's table, in the statement. */
      readonly definition: string
      /** For an index: a statement to run after it, which helps the planner to choose it well. */
      readonly tuning?: string
      /** For an index: its method, and the statistics target that `tuning` gives its expression. */
      readonly using?: IndexDefinition['using']
      readonly statistics?: number
      /** For an index: each column or expression, with its operator class. */
      readonly elements?: readonly string[]
      /** For a column: the parts of its definition. */
      readonly generated?: { readonly type: string; readonly expression: string }
      /** What its helper requires. */
      readonly requires?: readonly Requirement[]
    }
)
