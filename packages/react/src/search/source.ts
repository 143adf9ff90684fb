import type { FindResult, QbeModel } from '@qbe-kit/core'
import { QueryClient, QueryClientContext, useQuery } from '@tanstack/react-query'
import { createContext, use, useLayoutEffect, useMemo, useState, type Context } from 'react'
import { useLatestCallback } from '../form/use-latest.ts'
import { idOf, useShallow } from '../form/identity.ts'
import { toClient, trpcKeyOf, WrongClientError } from './client.ts'
import type { CallName, QbeClient, QbeProcedure } from './client.ts'
import { denialOf, explain } from './failure.ts'
import { seedsOf, type Seeds } from './initial.ts'
import { readingsOf, type Readings } from './readings.ts'
import type { SourceOptions } from './types.ts'

export type { QbeClient }

/** Where a search's answers come from and are kept. */
export interface Source {
  readonly client: QbeClient
  readonly cache: QueryClient
  /** Is in the key of each of this search's queries, and of no other. */
  readonly owner: string
  readonly keyOf: (name: CallName, input: unknown) => readonly unknown[]
  readonly seeds: Seeds
  readonly timeZone: string
  /** False until the address has been read. */
  readonly isKnown: boolean
  readonly readings: Readings
}

export const SourceContext: Context<Source | undefined> = createContext<Source | undefined>(
  undefined,
)

export function useSourceContext(): Source {
  const source = use(SourceContext)
  if (!source) throw new Error('Put this part inside <QbeSearch>.')
  return source
}

/** Ids start again on each load, so a cache that is persisted must not match on them alone. */
const PAGE_LOAD = /* @__PURE__ */ Math.random()
const FRESH_FOR = 10_000

export function useSource(
  { client, queryKey, initial }: SourceOptions,
  search: { model: QbeModel; prefix: string; timeZone: string; isKnown: boolean },
): Source {
  const { model, prefix, timeZone, isKnown } = search
  const shared = use(QueryClientContext)
  const [own] = useState(
    () =>
      new QueryClient({
        defaultOptions: { queries: { refetchOnWindowFocus: false, staleTime: FRESH_FOR } },
      }),
  )
  const vanilla = useMemo(() => toClient(client), [client])
  const seeds = useMemo(() => seedsOf(model, initial), [model, initial])
  const given = useShallow(queryKey)
  return useMemo(() => {
    const owner = `${PAGE_LOAD} ${idOf(client)} ${prefix}`
    const keyOf: Source['keyOf'] = (name, input) => [
      ...(given ?? trpcKeyOf(client, name) ?? ['qbe-kit']),
      owner,
      name,
      timeZone,
      input,
    ]
    return {
      client: vanilla,
      cache: shared ?? own,
      owner,
      keyOf,
      seeds,
      timeZone,
      isKnown,
      readings: readingsOf(model),
    }
  }, [model, client, vanilla, given, shared, own, prefix, seeds, timeZone, isKnown])
}

/** An answer, which stays while the next one loads. */
export interface Answer<Data> {
  readonly data: Data | undefined
  readonly error: Error | undefined
  /** Whether `data` answers an earlier question. */
  readonly isStale: boolean
  readonly isLoading: boolean
}

type Output<Name extends CallName> = QbeClient[Name] extends QbeProcedure<infer Data> ? Data : never

/** A batching link sends together what is asked in one tick, and the hits would wait for the rest. */
const AFTER_HITS = 10

export async function ask<Name extends CallName>(
  { client, timeZone, readings }: Source,
  name: Name,
  input: object,
  signal: AbortSignal,
): Promise<Output<Name>> {
  // A question that is withdrawn in the same tick, as a router's page commits, is never sent.
  await (name === 'find' ? Promise.resolve() : new Promise((go) => setTimeout(go, AFTER_HITS)))
  const cursor = name === 'count' || name === 'facets' ? await readings.of(input) : undefined
  signal.throwIfAborted()
  try {
    const answer = client[name].query({ ...input, ...(cursor && { cursor }), timeZone } as never, {
      signal,
    })
    if (name === 'find') readings.expect(input, answer as Promise<FindResult>)
    return (await answer) as Output<Name>
  } catch (error) {
    throw explain(error, input)
  }
}

/** Asks nothing while `input` is undefined. `fetch` is for an answer that takes several calls. */
export function useAnswer<Name extends CallName, Data = Output<Name>>(
  source: Source,
  name: Name,
  input: object | undefined,
  fetch?: (signal: AbortSignal) => Promise<Data>,
): Answer<Data> {
  const { cache, owner } = source
  const queryKey = source.keyOf(name, input)
  const seed = input && source.seeds(name, input, source.timeZone)
  const fitting = seed?.fits ? seed : undefined

  // The server has rendered again, as it does after an action.
  const renew = useLatestCallback(() => {
    if (!fitting || (cache.getQueryState(queryKey)?.dataUpdatedAt ?? 0) >= fitting.at) return
    cache.setQueryData(queryKey, fitting.data, { updatedAt: fitting.at })
  })
  useLayoutEffect(() => renew(), [renew, fitting?.data])

  const query = useQuery(
    {
      queryKey,
      queryFn: ({ signal }): Promise<unknown> =>
        fetch?.(signal) ?? ask(source, name, { ...input }, signal),
      enabled: input !== undefined,
      ...(fitting && {
        initialData: fitting.data,
        initialDataUpdatedAt: fitting.at,
        staleTime:
          (cache.getDefaultOptions().queries?.staleTime as number | undefined) || FRESH_FOR,
      }),
      // An app's default, such as keepPreviousData, would pass one client's answer on to the next.
      placeholderData: undefined,
      // A failure is shown at once, with a button, even when the browser is offline.
      retry: false,
      throwOnError: (error) => error instanceof WrongClientError,
      networkMode: 'always',
      refetchOnReconnect: true,
    },
    cache,
  )
  const data = query.data as Data | undefined
  // Never an answer from another client, which may be another user's.
  const [kept, keep] = useState({ data, owner })
  if (data !== undefined && data !== kept.data) keep({ data, owner })
  const earlier = kept.owner === owner ? (kept.data ?? (seed?.data as Data | undefined)) : undefined
  return {
    data: denialOf(query.error) ? undefined : (data ?? earlier),
    error: query.error ?? undefined,
    isStale: data === undefined,
    isLoading: query.isFetching || query.isPending,
  }
}
