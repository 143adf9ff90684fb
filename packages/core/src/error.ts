/** Why one piece of input was refused. */
export type IssueCode =
  | 'unknown_name'
  | 'unknown_operator'
  | 'conflicting_operators'
  | 'not_supported'
  | 'invalid_type'
  | 'invalid_text'
  | 'invalid_number'
  | 'invalid_integer'
  | 'invalid_boolean'
  | 'invalid_date'
  | 'invalid_uuid'
  | 'invalid_option'
  | 'invalid_query'
  | 'invalid_value'
  | 'invalid_json'
  | 'invalid_time_zone'
  | 'invalid_cursor'
  | 'cursor_mismatch'
  | 'out_of_range'
  | 'reversed_range'
  | 'limit_exceeded'

/** Where a value sits in a call's input, such as `['criteria', 'stars', 'min']`. */
export type Path = readonly (string | number)[]

/** One fault in the input. */
export interface Issue {
  readonly path: Path
  readonly code: IssueCode
  readonly message: string
  /** What the message is made of, for translations: `received`, `min`, `max`, `limit`. */
  readonly params?: Readonly<Record<string, string | number>>
}

const CODES = [
  'invalid_input',
  'invalid_definition',
  'setup_required',
  'scope_failed',
  'timeout',
  'unavailable',
  'cancelled',
  'internal',
] as const

/** The stable codes of {@link QbeError}. */
export type QbeErrorCode = (typeof CODES)[number]

/**
 * Every failure of a registry or a search. Its message is safe to show to a client.
 *
 * @example
 * ```ts
 * import { QbeError } from '@qbe-kit/core'
 *
 * declare const caught: unknown
 * QbeError.from(caught)?.issues // [{ path: ['criteria', 'stars'], code: 'invalid_integer', ... }]
 * ```
 */
export class QbeError extends Error {
  override readonly name = 'QbeError'
  readonly code: QbeErrorCode
  readonly issues: readonly Issue[]

  constructor(
    code: QbeErrorCode,
    message: string,
    options: { issues?: readonly Issue[]; cause?: unknown } = {},
  ) {
    super(message, options)
    this.code = code
    this.issues = options.issues ?? []
  }

  /** Whether the same call may work a moment later. */
  get retryable(): boolean {
    return this.code === 'timeout' || this.code === 'unavailable'
  }

  /** The error for refused input, with each field and cause in its message. */
  static invalid(issues: readonly Issue[]): QbeError {
    const lines = issues.map(({ path, message }) => `${path.join('.') || 'input'}: ${message}`)
    return new QbeError('invalid_input', lines.join('\n'), { issues })
  }

  /** Reads a `QbeError`, or a tRPC error that carries one. Anything else gives `undefined`. */
  static from(error: unknown): QbeError | undefined {
    if (error instanceof QbeError) return error
    try {
      const { code, message, issues } = JSON.parse((error as Error).message) as QbeError
      if (!CODES.includes(code) || !Array.isArray(issues)) return undefined
      return new QbeError(code, message, { issues, cause: error })
    } catch {
      return undefined
    }
  }

  /** What may cross the wire: no stack and no cause. */
  toJSON(): Pick<QbeError, 'code' | 'message' | 'issues' | 'retryable'> {
    const { code, message, issues, retryable } = this
    return { code, message, issues, retryable }
  }
}

export function refuseDefinition(message: string): never {
  throw new QbeError('invalid_definition', message)
}

/** `problem` goes on from the helper's name, as in "needs a where function". */
export function refuseHelper({ name }: { readonly name: string }, problem: string): never {
  refuseDefinition(`The helper "${name}" ${problem}.`)
}
