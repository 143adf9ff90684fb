import { drizzle } from 'drizzle-orm/node-postgres'
import pg from 'pg'

// Next loads a module again after each edit, and once for each of its layers.
const shared = globalThis as { pool?: pg.Pool }

/** Drizzle and the search share it. */
export const pool = (shared.pool ??= new pg.Pool({ connectionString: process.env.DATABASE_URL }))

export const db = drizzle(pool)
