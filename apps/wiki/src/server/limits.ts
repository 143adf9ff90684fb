/** What the demo allows a stranger, beside the search's own limits. */
export const limits = {
  bodyBytes: 1024 * 1024,
  callsPerBatch: 20,
  /** An export holds a connection for as long as its client takes, and searches need the others. */
  exports: 4,
}
