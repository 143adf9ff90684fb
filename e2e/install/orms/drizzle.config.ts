export default {
  dialect: 'postgresql',
  schema: process.env.SCHEMA ?? './push-schema.ts',
  tablesFilter: ['!qbe_*'],
  dbCredentials: { url: process.env.DATABASE_URL },
}
