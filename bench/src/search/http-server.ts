import { searchProcedures } from '@qbe-kit/server'
import { initTRPC } from '@trpc/server'
import { createHTTPServer } from '@trpc/server/adapters/standalone'
import pg from 'pg'
import { z } from 'zod'
import { FIND_CASES, runFloor } from './floor.ts'
import { documents, searchOn } from './registry.ts'

// A process of its own, so that the clients do not share its event loop.

const pool = new pg.Pool({ connectionString: process.argv[2] })
const t = initTRPC.create()
const floorInput = z.object({
  name: z.enum(Object.keys(FIND_CASES)),
  values: z.array(z.union([z.string(), z.number(), z.array(z.string())])),
})
const router = t.router({
  ours: searchProcedures(t.procedure, searchOn(documents, pool)),
  floor: t.procedure
    .input(floorInput)
    .query(({ input }) => runFloor(pool, FIND_CASES[input.name]?.text ?? '', input.values)),
})
const server = createHTTPServer({ router }).listen(0, '127.0.0.1', () =>
  process.send?.(server.address()),
)
process.on('disconnect', () => process.exit())
