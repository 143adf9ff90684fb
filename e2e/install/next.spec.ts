import { expect } from '@playwright/test'
import { startPostgres } from '@qbe-kit/dev'
import { cpSync, mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expectAccessible } from '../support/axe.ts'
import {
  button,
  expectCount,
  expectQuery,
  pageLink,
  searchBox,
  settled,
  test,
  titles,
} from '../support/fixtures.ts'
import { root, run, startServer } from '../support/processes.ts'
import { pack } from './tarballs.ts'

let cwd, postgres, server

test.describe.configure({ mode: 'serial' })
test.use({ timezoneId: 'America/New_York' })

test.beforeAll(async () => {
  cwd = mkdtempSync(join(tmpdir(), 'qbe-kit-next-'))
  postgres = await startPostgres()
  const env = { DATABASE_URL: postgres.url, NEXT_TELEMETRY_DISABLED: '1', NO_COLOR: '1' }
  const pnpm = (...args) => run('npx', ['--yes', 'pnpm@10', ...args], { cwd, env })
  const filter = (path) => !/(node_modules|\.next)$/.test(path)
  cpSync(join(root, 'examples/next'), cwd, { recursive: true, filter })
  await pnpm('add', ...(await pack()))
  await pnpm('run', 'setup')
  await pnpm('run', 'build')
  const start = [
    'node_modules/next/dist/bin/next',
    'start',
    '--hostname',
    '127.0.0.1',
    '--port',
    '0',
  ]
  server = await startServer(start, { cwd, env, ready: /Local: +(\S+)[^]*Ready/ })
})

test.afterAll(async () => {
  await server?.stop()
  await postgres?.stop()
  rmSync(cwd, { recursive: true, force: true })
})

/** Opens a page as team red, and gives the calls to tRPC and the console's complaints from then on. */
async function open(page, query = '') {
  const seen = { calls: [], complaints: [] }
  page.on(
    'request',
    (request) => request.url().includes('/api/trpc') && seen.calls.push(request.url()),
  )
  page.on(
    'console',
    (line) => /error|warning/.test(line.type()) && seen.complaints.push(line.text()),
  )
  await page.context().addCookies([{ name: 'team', value: 'red', url: server.url }])
  await page.goto(`${server.url}/?${query}`, { waitUntil: 'networkidle' })
  return seen
}

test('Next: hydrates with no warning and no second fetch', async ({ page }) => {
  const seen = await open(page, 'text=newts&status=PUBLISHED')
  await expectCount(page, 12)
  await button(page, 'How to search').click()
  await expect(page.getByText('likes:10..50')).toBeVisible()
  expect(seen).toEqual({ calls: [], complaints: [] })
  await expectAccessible(page)
})

test.describe(() => {
  test.use({ javaScriptEnabled: false })

  test('Next: searches, filters and pages without JavaScript', async ({ page }) => {
    await open(page)
    await expectCount(page, 90)
    await pageLink(page, '5').click()
    await expect(titles(page)).toHaveCount(10)
    await searchBox(page).fill('otters')
    await page.getByRole('checkbox', { name: 'Draft 18' }).check()
    await searchBox(page).press('Enter')
    await expectCount(page, 3)
    await expect(titles(page).locator('mark')).toHaveText(['otters', 'otters', 'otters'])
  })
})

test('Next: follows a link, and keeps a run of typing as one history entry', async ({ page }) => {
  const seen = await open(page)
  await page.getByRole('link', { name: 'Drafts' }).click()
  await expectCount(page, 18)
  await expect(page.getByRole('checkbox', { name: 'Draft 18' })).toBeChecked()
  expect(seen.calls).toEqual([])

  await searchBox(page).pressSequentially('counting newts pond', { delay: 200 })
  await expectQuery(page, 'text=counting+newts+pond&status=DRAFT')
  await expectCount(page, 1)
  await page.goBack()
  await expectQuery(page, 'status=DRAFT')
  await expectCount(page, 18)
  await page.goBack()
  await expectCount(page, 90)
  expect(seen.complaints).toEqual([])
})

test('Next: comes Back from a post to the same place', async ({ page }) => {
  await open(page)
  await page.getByRole('checkbox', { name: /^marsh/ }).check()
  await expectCount(page, 30)
  await settled(page)
  const link = titles(page).nth(15).getByRole('link')
  const title = await link.innerText()
  await link.click()
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(title)
  await page.goBack()
  await expect(page.getByRole('link', { name: title })).toBeFocused()
  await expect(page.getByRole('link', { name: title })).toBeInViewport()
})

test('Next: shows a mutation’s effect', async ({ page }) => {
  await open(page, 'status=DRAFT')
  await button(page, 'Publish').first().click()
  await expectCount(page, 17)
  await expect(page.getByRole('checkbox', { name: 'Published 73' })).toBeVisible()
})

test('Next: says when the session has ended, and shows the next team its own', async ({ page }) => {
  await open(page)
  await page.context().clearCookies()
  await searchBox(page).fill('toads')
  await expect(button(page, 'Sign in to team blue')).toBeVisible()
  await expect(page.locator('.qbe-failure')).toContainText('Sign in to search.')
  await expect(titles(page)).toHaveCount(0)
  await button(page, 'Sign in to team blue').click()
  await expect(titles(page)).toHaveText(Array(5).fill(/toads at the ditch/))
})
