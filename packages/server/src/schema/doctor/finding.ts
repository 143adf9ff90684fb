export type FindingCode =
  | 'missing_column'
  | 'missing_table'
  | 'missing_setup'
  | 'ambiguous_reference'
  | 'nested_facet'
  | 'misread_times'
  | 'wrong_column'
  | 'invalid_sql'
  | 'absent_index'
  | 'invalid_index'
  | 'wrong_index'
  | 'unusable_index'
  | 'unused_index'
  | 'leftover_index'
  | 'cannot_index'
  | 'unindexable_expression'
  | 'uncastable_values'
  | 'unstored_ranking'
  | 'missing_words'
  | 'stale_words'
  | 'leftover_words'
  | 'published_words'
  | 'blocked_writes'
  | 'costly_updates'
  | 'pending_list'

export interface Problem {
  /** `error`: searches fail or read the whole table. `warning`: slower than it could be. */
  readonly level: 'error' | 'warning' | 'note'
  readonly code: FindingCode
  readonly message: string
  readonly fix: string
}

export interface Finding extends Problem {
  /** The helper's name or dotted path. Null for the key, and for the table as a whole. */
  readonly helper: string | null
}

export const RUN_APPLY = 'Run `qbe apply`.'
