import { integer, pgEnum, pgTable, text, timestamp } from 'drizzle-orm/pg-core'

export const status = pgEnum('status', ['DRAFT', 'PUBLISHED'])

export const postsTable = pgTable('posts', {
  id: integer().primaryKey().generatedAlwaysAsIdentity(),
  team: text().notNull(),
  title: text().notNull(),
  body: text().notNull(),
  status: status().notNull(),
  tags: text().array().notNull(),
  likes: integer().notNull(),
  createdAt: timestamp('created_at', { withTimezone: true }).notNull(),
})
