interface TrpcError {
  readonly data?: { readonly code?: string }
  readonly cause?: unknown
}

/** Whether a procedure turned the caller away, and how. */
export function denialOf(
  error: Error | null | undefined,
): 'unauthorized' | 'forbidden' | undefined {
  const code = (error as TrpcError | null | undefined)?.data?.code
  return code === 'UNAUTHORIZED' ? 'unauthorized' : code === 'FORBIDDEN' ? 'forbidden' : undefined
}

/** The shortest address that common servers refuse. */
const MAX_ADDRESS = 8000

/** Its message is for the developer. */
export class TooLongError extends Error {}

/** A server refuses a long GET before tRPC sees it, so the client only fails to parse the reply. */
export function explain(error: unknown, input: object): unknown {
  const isUnparsed = ((error as TrpcError).cause as Error | undefined)?.name === 'SyntaxError'
  if (!isUnparsed || encodeURIComponent(JSON.stringify(input)).length < MAX_ADDRESS) return error
  const explained = new TooLongError(
    "The search is too long for a GET. Set methodOverride: 'POST' on the tRPC link, and allowMethodOverride: true on its server.",
    { cause: error },
  )
  console.error(explained)
  return explained
}
