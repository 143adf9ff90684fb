import type { CountResult, Facet, FacetValue, FindResult, Primitive } from '@qbe-kit/core'
import { QueryClient, QueryClientContext, useQuery } from '@tanstack/react-query'
import { createContext, use, useMemo, useState } from 'react'
import { idOf } from '../form/identity.ts'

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

/** Where a search's answers come from and are kept. */
export interface Source {
  readonly client: QbeClient
  readonly cache: QueryClient
  readonly key: readonly unknown[]
  readonly timeZone: string
  /** False until the address has been read. */
  readonly isKnown: boolean
}

export const SourceContext = createContext<Source | undefined>(undefined)

export function useSourceContext(): Source {
  const source = use(SourceContext)
  if (!source) throw new Error('Put this part inside <QbeSearch>.')
  return source
}

/** Ids start again on each load, so a cache that is persisted must not match on them alone. */
const PAGE_LOAD = /* @__PURE__ */ Math.random()

export function useSource(
  client: QbeClient,
  prefix: string,
  timeZone: string,
  isKnown: boolean,
): Source {
  const shared = use(QueryClientContext)
  const [own] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { refetchOnWindowFocus: false, staleTime: 10_000 } },
      }),
  )
  return useMemo(() => {
    const key = ['qbe-kit', PAGE_LOAD, idOf(client), prefix]
    return { client, cache: shared ?? own, key, timeZone, isKnown }
  }, [client, shared, own, prefix, timeZone, isKnown])
}

/** An answer, which stays while the next one loads. */
export interface Answer<Data> {
  readonly data: Data | undefined
  readonly error: Error | undefined
  /** Whether `data` answers an earlier question. */
  readonly isStale: boolean
  readonly isLoading: boolean
}

type Output<Name extends keyof QbeClient> =
  QbeClient[Name] extends QbeProcedure<infer Data> ? Data : never

/** A batching link sends together what is asked in one tick, and the hits would wait for the rest. */
const AFTER_HITS = 10

/** Asks nothing while `input` is undefined. */
export function useAnswer<Name extends keyof QbeClient>(
  { client, cache, key, timeZone }: Source,
  name: Name,
  input: object | undefined,
): Answer<Output<Name>> {
  const query = useQuery(
    {
      queryKey: [...key, name, timeZone, input],
      async queryFn({ signal }) {
        if (name !== 'find') await new Promise((resolve) => setTimeout(resolve, AFTER_HITS))
        signal.throwIfAborted()
        return client[name].query({ ...input, timeZone } as never, { signal })
      },
      enabled: input !== undefined,
      // A failure is shown at once, with a button, even when the browser is offline.
      retry: false,
      throwOnError: false,
      networkMode: 'always',
      refetchOnReconnect: true,
    },
    cache,
  )
  const data = query.data as Output<Name> | undefined
  // Never an answer from another client, which may be another user's.
  const [kept, keep] = useState({ data, owner: key })
  if (data !== undefined && data !== kept.data) keep({ data, owner: key })
  return {
    data: data ?? (kept.owner === key ? kept.data : undefined),
    error: query.error ?? undefined,
    isStale: data === undefined,
    isLoading: query.isFetching || query.isPending,
  }
}
