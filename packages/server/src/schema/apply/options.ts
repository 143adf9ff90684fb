/** One thing that `applyRegistry` has to say. */
export interface ApplyEvent {
  /**
   * `step`: a change begins. `done`: it has ended. `waiting`: another session is in the way.
   * `warning`: some writes will now be refused, or something was left as it is.
   */
  readonly kind: 'step' | 'done' | 'waiting' | 'warning'
  /** One line, for a person. */
  readonly message: string
  /** The statement of a step. */
  readonly sql?: string
  /** How long a step took, when it is done. */
  readonly durationMs?: number
}

/** How far the fill of a table of words has come. `total` is the planner's estimate. */
export interface FillProgress {
  readonly table: string
  readonly done: number
  readonly total: number
  readonly secondsLeft: number
}

/** What `applyRegistry` takes. */
export interface ApplyOptions {
  /** Allow adding a generated column to a table with rows, which locks and rewrites the table. */
  readonly allowRewrite?: boolean
  /**
   * Tells this registry from others on the same table, so that neither drops the other's indexes.
   * Default: the names of its helpers. `qbe apply` uses the name of the export.
   */
  readonly name?: string
  /** Also drop what was made on these tables for removed helpers and for other registries. */
  readonly prune?: boolean
  /** Make only the extensions and functions. The tables need not exist yet. */
  readonly setupOnly?: boolean
  /** Compare the words of every row with fresh ones, online, and mend those that differ. */
  readonly repair?: boolean
  /** Connections that fill a table of words. Default 1. */
  readonly jobs?: number
  /** Slows a fill down to this. Default: no limit. */
  readonly rowsPerSecond?: number
  /** Called after each batch of a fill. */
  readonly onFill?: (progress: FillProgress) => void
  readonly onProgress?: (event: ApplyEvent) => void
  /** Stops the step in hand. The call rejects with the signal's reason. */
  readonly signal?: AbortSignal
}

/** What `applyRegistry` did. */
export interface ApplyResult {
  /** The statements that made, repaired or dropped something. Empty if all was in place. */
  readonly changes: string[]
  readonly warnings: string[]
}
