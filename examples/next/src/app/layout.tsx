import { cookies } from 'next/headers'
import Link from 'next/link'
import type { ReactNode } from 'react'
import { Button } from '@/components/ui'
import { readSession, TEAMS } from '@/server/session'
import './globals.css'
import { Providers } from './trpc'

export const metadata = { title: 'Field notes', icons: 'data:,' }

async function signIn(team: string): Promise<void> {
  'use server'
  const jar = await cookies()
  jar.set('team', team, { httpOnly: true, sameSite: 'lax' })
}

export default async function Layout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { team } = await readSession()
  return (
    <html lang="en">
      <body className="mx-auto max-w-6xl p-4">
        <header className="mb-6 flex flex-wrap items-center gap-4">
          <Link href="/" className="text-lg font-semibold">
            Field notes
          </Link>
          <Link href="/?status=DRAFT">Drafts</Link>
          <form className="ms-auto flex gap-2">
            {(team ? [''] : TEAMS).map((next) => (
              <Button key={next} variant="secondary" formAction={signIn.bind(null, next)}>
                {next ? `Sign in to team ${next}` : 'Sign out'}
              </Button>
            ))}
          </form>
        </header>
        {/* The key gives each user an empty query cache. */}
        <Providers key={team}>
          <main>{children}</main>
        </Providers>
      </body>
    </html>
  )
}
