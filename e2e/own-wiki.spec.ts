import { expect } from '@playwright/test'
import { startPostgres } from '@qbe-kit/dev'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expectAccessible } from './support/axe.ts'
import { button, expectCount, field, test, titles } from './support/fixtures.ts'
import { run, startServer } from './support/processes.ts'

const MARKUP = '<img src=x onerror=alert(1)> & "50%" #?'
const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-own-wiki-'))
const dataDir = join(folder, 'postgres')
let postgres, wiki

test.beforeAll(async () => {
  postgres = await startPostgres({ dataDir })
  const file = join(folder, 'pages.jsonl')
  const marked = { title: MARKUP, text: `A newt ${MARKUP} <b>swims</b>.`, keywords: [MARKUP] }
  writeFileSync(
    file,
    [marked, { title: 'Toad', text: 'Dry.' }].map((one) => JSON.stringify(one)).join('\n'),
  )
  const env = { DATABASE_URL: postgres.url }
  await run(process.execPath, ['apps/wiki/dist/import.js', file], { env })
  wiki = await startServer(['apps/wiki/dist/serve.js'], { env })
})

test.afterAll(async () => {
  await wiki.stop()
  await postgres.stop()
  rmSync(folder, { recursive: true, force: true })
})

test('markup stays text in hits, snippets, facets, chips, links and articles', async ({ page }) => {
  await page.goto(`${wiki.url}/?text=newt`)
  await expect(titles(page)).toHaveText([MARKUP])
  await expect(page.locator('.snippet')).toHaveText(`A newt ${MARKUP} <b>swims</b>.`)
  await field(page, 'keywords').getByText(MARKUP).click()
  await page.reload()
  await expect(button(page, `Remove Keywords: ${MARKUP}`)).toBeVisible()
  await titles(page).getByRole('link').click()
  await page.reload()
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(MARKUP)
  await expect(page.locator('main img, main b')).toHaveCount(0)
})

test('shows that the database is down, and recovers on retry', async ({ page }) => {
  await page.goto(wiki.url)
  await expectCount(page, 2)
  await postgres.stop('immediate')
  await page.getByRole('searchbox').fill('toad')
  await expect(page.getByRole('alert')).toHaveText('The search is not available right now.')
  await expectAccessible(page)

  postgres = await startPostgres({ dataDir, port: postgres.port })
  await button(page, 'Try again').click()
  await expect(titles(page)).toHaveText(['Toad'])
})
