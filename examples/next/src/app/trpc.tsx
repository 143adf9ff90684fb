'use client'

import { QueryClient, QueryClientProvider } from '@tanstack/react-query'
import { createTRPCClient, httpBatchLink } from '@trpc/client'
import { createTRPCContext } from '@trpc/tanstack-react-query'
import { useState, type ReactNode } from 'react'
import superjson from 'superjson'
import type { AppRouter } from '@/server/router'

export const { TRPCProvider, useTRPC } = createTRPCContext<AppRouter>()

const client = createTRPCClient<AppRouter>({
  // A POST has room for the longest search.
  links: [
    httpBatchLink({
      url: '/api/trpc',
      transformer: superjson,
      methodOverride: 'POST',
      maxItems: 20,
    }),
  ],
})

export function Providers({ children }: { children: ReactNode }): ReactNode {
  const [cache] = useState(() => new QueryClient())
  return (
    <QueryClientProvider client={cache}>
      <TRPCProvider trpcClient={client} queryClient={cache}>
        {children}
      </TRPCProvider>
    </QueryClientProvider>
  )
}
