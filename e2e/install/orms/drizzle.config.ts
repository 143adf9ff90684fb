export default {
  dialect: 'postgresql',
  schema: process.env.SCHEMA ?? './push-schema.ts',
  dbCredentials: { url: process.env.DATABASE_URL },
}
