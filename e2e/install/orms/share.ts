// Writes a row through the ORM named in the argument, and prints it as the ORM and a search read it.
import { pool } from './pool.ts'
import { search } from './search.ts'

const data = {
  id: 'a',
  title: 'Red newt',
  channels: ['EMAIL'],
  createdAt: new Date('2024-07-01T02:00:00.123Z'),
}

const ORMS = {
  async drizzle() {
    const { drizzle } = await import('drizzle-orm/node-postgres')
    const { post } = await import('./schema.ts')
    const db = drizzle(pool)
    await db.insert(post).values(data)
    return () => db.select().from(post)
  },
  async prisma() {
    const { PrismaPg } = await import('@prisma/adapter-pg')
    const { PrismaClient } = await import('@prisma/client')
    const prisma = new PrismaClient({ adapter: new PrismaPg(pool) })
    await prisma.post.create({ data })
    return () => prisma.post.findMany()
  },
}

const read = await ORMS[process.argv[2]]()
const criteria = { text: 'newt', channels: 'EMAIL', created: '2024-06-30' }
const { hits } = await search.find({ criteria, timeZone: 'America/New_York' })
console.log(JSON.stringify({ found: hits.map(({ row }) => row), read: await read() }))
await pool.end()
