import { expect } from '@playwright/test'
import { startPostgres } from '@qbe-kit/dev'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expectAccessible } from './support/axe.ts'
import { button, expectCount, field, searchBox, test, titles } from './support/fixtures.ts'
import { run, startServer } from './support/processes.ts'

const MARKUP = '<img src=x onerror=alert(1)> & "50%" #?'
const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-own-wiki-'))
const dataDir = join(folder, 'postgres')
let postgres, wiki

const filler = 'A line that only makes the page long.\n\n'.repeat(60)
const vault = {
  'Pond care.md': `---
aliases: [Upkeep]
tags: [ponds]
---
See [[Filters#Cleaning|cleaning]], [[Nowhere]] and 10<sup>3</sup> litres.

## Steps

1. Drain
   - slowly

| Month | Job |
| --- | --- |
| May | Weed the water |

\`\`\`
${'pump --litres 1000 '.repeat(9)}
\`\`\`

<script>document.title = 'ran'</script>

<img src=x onerror="document.title = 'ran'"> <a href="javascript:alert(1)">link</a>

${filler}Dragonflies were hatching in the water.`,
  'Filters.md': `Water passes through them.\n\n${filler}## Cleaning\n\nRinse.\n\n${filler}`,
}

test.beforeAll(async () => {
  postgres = await startPostgres({ dataDir })
  const file = join(folder, 'pages.jsonl')
  const marked = { title: MARKUP, text: `A newt ${MARKUP} <b>swims</b>.`, keywords: [MARKUP] }
  writeFileSync(
    file,
    [marked, { title: 'Toad', text: 'Dry.' }].map((one) => JSON.stringify(one)).join('\n'),
  )
  mkdirSync(join(folder, 'vault', 'guide'), { recursive: true })
  for (const [name, text] of Object.entries(vault)) {
    writeFileSync(join(folder, 'vault', 'guide', name), text)
  }
  const env = { DATABASE_URL: postgres.url }
  await run(process.execPath, ['apps/wiki/dist/import.js', file, join(folder, 'vault')], { env })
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

test('a Markdown page reads as an article, and its links work', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 800 })
  await page.goto(`${wiki.url}/wiki/Upkeep`)
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Pond care')
  await expect(page.getByText('Redirected from “Upkeep”')).toBeVisible()
  const content = page.locator('.content')
  await expect(content.getByRole('heading', { level: 2 })).toHaveText('Steps')
  await expect(content.locator('ol ul li')).toHaveText('slowly')
  await expect(content.getByRole('columnheader')).toHaveText(['Month', 'Job'])
  await expect(content.locator('pre')).toContainText('pump --litres')
  await expect(content).toContainText("<script>document.title = 'ran'</script>")
  await expect(content.locator('script, img')).toHaveCount(0)
  await expect(content.getByRole('link')).toHaveText(['cleaning'])
  await expect(page).toHaveTitle('Pond care · Wiki search')
  const similar = page.getByRole('navigation', { name: 'Similar pages' })
  await expect(similar.getByRole('link').first()).toHaveText('Filters')
  await expectAccessible(page)

  await content.getByRole('link').click()
  await expect(page.getByRole('heading', { name: 'Cleaning' })).toBeInViewport()
})

test('a hit opens at the words searched for, under the search box', async ({ page }) => {
  await page.goto(`${wiki.url}/?text=dragonfly+hatched`)
  await expect(page).toHaveTitle('dragonfly hatched · Wiki search')
  await titles(page).getByRole('link').click()
  await expect(page.locator('.content mark')).toHaveText(['Dragonflies', 'hatching'])
  await expect(page.locator('.content mark').first()).toBeInViewport()
  await expect(searchBox(page)).toBeInViewport()
  await expect(searchBox(page)).toHaveValue('dragonfly hatched')
  await searchBox(page).fill('upkeep')
  await page.keyboard.press('Enter')
  await expect(titles(page)).toHaveText(['Pond care'])
  await expect(page.locator('.qbe-hit')).toContainText('Redirected from “Upkeep”')
})

test('a pasted address opens its page, and Back does not open it again', async ({ page }) => {
  await page.goto(wiki.url)
  for (const address of [
    `${wiki.url}/wiki/guide/Pond%20care`,
    'https://example.org/wiki/Pond_care',
  ]) {
    await searchBox(page).fill(address)
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Pond care')
    await page.goBack()
    await expectCount(page, 4)
  }
})

test('on a phone the hits come before the export and the SQL', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 600 })
  await page.goto(wiki.url)
  await expect(titles(page).first()).toBeInViewport()
  await expect(button(page, 'Download as CSV')).not.toBeInViewport()
  await expect(button(page, 'Show SQL')).not.toBeInViewport()
  await button(page, 'Show SQL').click()
  await expect(page.getByRole('region', { name: 'SQL' })).toContainText('wiki_pages')
})

test('shows that the database is down, and recovers on retry', async ({ page }) => {
  await page.goto(wiki.url)
  await expectCount(page, 4)
  await postgres.stop('immediate')
  await searchBox(page).fill('toad')
  await expect(page.getByRole('alert')).toHaveText('The search is not available right now.')
  await expectAccessible(page)

  postgres = await startPostgres({ dataDir, port: postgres.port })
  await button(page, 'Try again').click()
  await expect(titles(page)).toHaveText(['Toad'])
})
