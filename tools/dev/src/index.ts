export { findBrowser, type BrowserLaunch } from './find-browser.ts'
export type { StopMode } from './postgres/postmaster.ts'
export { startPostgres, type PostgresOptions, type PostgresServer } from './postgres/start.ts'
export { createTestDatabase, type TestDatabase } from './test-database.ts'
