/** The stable codes of {@link SqlError}. */
export type SqlErrorCode =
  | 'undefined_value'
  | 'unfilled_slot'
  | 'invalid_template'
  | 'invalid_format'
  | 'invalid_identifier'
  | 'invalid_type_name'
  | 'invalid_value'
  | 'too_many_values'

/** A fragment was built or rendered wrongly. */
export class SqlError extends Error {
  override readonly name = 'SqlError'
  readonly code: SqlErrorCode

  constructor(code: SqlErrorCode, message: string) {
    super(message)
    this.code = code
  }
}
