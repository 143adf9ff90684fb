import { defineConfig } from '@playwright/test'
import { findBrowser } from '@qbe-kit/dev'

export default defineConfig({
  forbidOnly: true,
  globalSetup: './support/global-setup.ts',
  workers: 2,
  reporter: 'list',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: { launchOptions: await findBrowser(), locale: 'en-US', timezoneId: 'UTC' },
  projects: [
    { name: 'browser', testIgnore: 'install/**' },
    { name: 'install', testMatch: 'install/*.spec.ts', timeout: 900_000, workers: 1 },
  ],
})
