import { and, eq } from 'drizzle-orm'
import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { db } from '@/db'
import { postsTable } from '@/db/schema'
import { readSession } from '@/server/session'

export default async function Page({ params }: PageProps<'/posts/[id]'>): Promise<ReactNode> {
  const [{ id }, { team }] = await Promise.all([params, readSession()])
  if (!team || !/^\d{1,9}$/.test(id)) notFound()
  const [post] = await db
    .select()
    .from(postsTable)
    .where(and(eq(postsTable.id, Number(id)), eq(postsTable.team, team)))
  if (!post) notFound()
  return (
    <article>
      <h1 className="text-xl font-semibold">{post.title}</h1>
      <p>{post.body}</p>
    </article>
  )
}
