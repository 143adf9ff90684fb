import type { CountResult, Facet, FacetValue, FindResult, Primitive } from '@qbe-kit/core'

/** One query of a vanilla tRPC client. Its input is checked by the server. */
export interface QbeProcedure<Output> {
  query(input: never, options: { signal?: AbortSignal }): Promise<Output>
}

/** The branch of a tRPC client where `searchProcedures` is mounted. Keep its identity stable. */
export interface QbeClient<Row = unknown> {
  readonly find: QbeProcedure<FindResult<Row>>
  readonly count: QbeProcedure<CountResult>
  readonly facets: QbeProcedure<Partial<Record<string, Facet>>>
  readonly suggest: QbeProcedure<FacetValue<Primitive>[]>
}

/** The same branch of tRPC's React Query clients: `useTRPC().posts` or `api.useUtils().posts`. */
export interface QbeQueryClient<Row = unknown> {
  readonly find: { readonly queryOptions: unknown } & (
    | { readonly '~types': { readonly output: FindResult<Row> } }
    | { fetch(input: never): Promise<FindResult<Row>> }
  )
}

export type CallName = keyof QbeClient

interface QueryOptions {
  readonly queryKey: readonly unknown[]
  readonly queryFn: (context: { queryKey: unknown; signal?: AbortSignal }) => Promise<never>
}

/** Undefined for a vanilla client. That is a proxy, so only a call tells whether a member exists. */
function queryOptions(client: object, name: CallName, input?: unknown): QueryOptions | undefined {
  type Branch = Record<CallName, { queryOptions(...given: unknown[]): QueryOptions }>
  try {
    return (client as Branch)[name].queryOptions(input, { trpc: { abortOnUnmount: true } })
  } catch {
    return undefined
  }
}

/** The key under which tRPC's own hooks keep a call, so that the app's invalidation reaches ours. */
export const trpcKeyOf = (client: object, name: CallName): readonly unknown[] | undefined =>
  queryOptions(client, name)?.queryKey

/** A mistake in the app, which is thrown instead of shown. */
export class WrongClientError extends Error {}

/** Any client, as a vanilla one. */
export function toClient(client: object): QbeClient {
  const procedure = (name: CallName): QbeProcedure<never> => ({
    query(input, { signal }) {
      const options = queryOptions(client, name, input)
      if (options) return options.queryFn({ queryKey: options.queryKey, signal })
      try {
        return (client as QbeClient)[name].query(input, { signal }) as Promise<never>
      } catch (cause) {
        if (!(cause instanceof TypeError)) throw cause
        throw new WrongClientError(
          'Give `client` the branch where searchProcedures is mounted: trpc.posts, useTRPC().posts or, with createTRPCReact, api.useUtils().posts.',
          { cause },
        )
      }
    },
  })
  return {
    find: procedure('find'),
    count: procedure('count'),
    facets: procedure('facets'),
    suggest: procedure('suggest'),
  }
}
