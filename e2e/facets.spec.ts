import { expect } from '@playwright/test'
import { expectAccessible } from './support/axe.ts'
import { button, expectCount, expectQuery, field, settled, test } from './support/fixtures.ts'

const tallyOf = async (item) =>
  Number((await item.locator('.qbe-tally').innerText()).replace(',', ''))

test('a ticked value finds its count, and its siblings keep theirs', async ({ page, wiki }) => {
  await page.goto(wiki)
  const all = await settled(page)
  const choices = field(page, 'keywords').locator('.qbe-choice')
  await expect(choices).toHaveCount(6)
  const before = await choices.allInnerTexts()
  const count = await tallyOf(choices.nth(1))
  await choices.nth(1).click()
  await expectCount(page, count)
  await settled(page)
  expect(await choices.allInnerTexts()).toEqual(before)

  await page.getByLabel('How to match Keywords').selectOption('exclude')
  await expectCount(page, all - count)
  await page.getByRole('button', { name: /^Remove Keywords: not / }).click()
  await expectCount(page, all)
  await button(field(page, 'keywords'), 'Show more').click()
  await expect(choices).toHaveCount(30)
})

test('a value is excluded in one click, alone or beside included ones', async ({ page, wiki }) => {
  await page.goto(wiki)
  const all = await settled(page)
  const row = (name) =>
    field(page, 'keywords')
      .locator('.qbe-option')
      .filter({ has: page.getByText(name, { exact: true }) })
  const exclude = (name) => button(page, `Exclude ${name}`)
  const operators = await tallyOf(row('Filter Operators'))
  await exclude('Filter Operators').click()
  await expectQuery(page, 'keywords.not=Filter+Operators')
  await expectCount(page, all - operators)
  await exclude('Filter Operators').click()
  await expectQuery(page, '')

  await page.goto(`${wiki}/?keywords=Filter+Operators&keywords=String+Operators`)
  await settled(page)
  const strings = await tallyOf(row('String Operators'))
  await exclude('String Operators').click()
  await expectCount(page, operators - strings)
  await page.reload()
  await expectCount(page, operators - strings)
  await expect(exclude('String Operators')).toHaveAttribute('aria-pressed', 'true')
  await expectAccessible(page)
  await row('String Operators').getByRole('checkbox').click()
  await expectQuery(page, 'keywords=Filter+Operators')
})

test('an operator menu shows when its field is in use or focused', async ({ page, wiki }) => {
  const shown = () =>
    page
      .locator('.qbe-match select')
      .evaluateAll((menus) =>
        menus
          .filter((menu) => menu.checkVisibility({ opacityProperty: true }))
          .map((menu) => menu.closest('.qbe-field').dataset.name),
      )
  await page.goto(`${wiki}/?words.min=100`)
  await settled(page)
  expect(await shown()).toEqual(['words'])
  await page.getByLabel('Title', { exact: true }).focus()
  expect(await shown()).toEqual(['title', 'words'])
})

test('the slider takes in whole bars, by key or by dragging', async ({ page, wiki }) => {
  await page.goto(wiki)
  const all = await settled(page)
  const bars = field(page, 'words').getByRole('toolbar').getByRole('button')
  const counts = await bars.evaluateAll((found) =>
    found.map(({ title }) => Number(/([\d,]+) results?$/.exec(title)[1].replace(',', ''))),
  )
  const sum = (from, to) => counts.slice(from, to).reduce((total, count) => total + count)
  const [low, high] = ['Lowest', 'Highest'].map((end) => page.getByLabel(`${end} Length in words`))
  await low.press('ArrowRight')
  await expectCount(page, sum(1))

  const track = await high.boundingBox()
  const edge = await bars.nth(3).boundingBox()
  await page.mouse.move(track.x + track.width - 8, track.y + track.height / 2)
  await page.mouse.down()
  await page.mouse.move(edge.x, track.y + track.height / 2, { steps: 4 })
  await page.mouse.up()
  await expectCount(page, sum(1, 3))
  await expect(high).toHaveAttribute(
    'aria-valuetext',
    await page.getByLabel('Length in words max').inputValue(),
  )

  await low.press('End')
  await expectCount(page, counts[2])
  await low.press('Home')
  await high.press('End')
  await expectQuery(page, '')
  await expectCount(page, all)
})

test('"is empty" and "is not empty" part the pages', async ({ page, wiki }) => {
  await page.goto(wiki)
  const all = await settled(page)
  await page.getByLabel('How to match Last edited').selectOption('is empty')
  await expectQuery(page, 'modified.missing=true')
  const undated = await settled(page)
  await page.getByLabel('How to match Last edited').selectOption('is not empty')
  await expectCount(page, all - undated)
  expect(undated).toBeGreaterThan(0)
})

test('the tree goes down, and its breadcrumbs go up', async ({ page, wiki }) => {
  await page.goto(wiki)
  const branch = field(page, 'path').locator('.qbe-branches button').first()
  const counts = [await settled(page)]
  for (const depth of [1, 2]) {
    counts.push(await tallyOf(branch))
    await branch.click()
    await expect(field(page, 'path').locator('.qbe-crumbs li')).toHaveCount(depth + 1)
    expect(await settled(page)).toBe(counts[depth])
  }
  await field(page, 'path').locator('.qbe-crumbs button').nth(1).click()
  await expectCount(page, counts[1])
})

test.describe('far from UTC', () => {
  test.use({ timezoneId: 'Pacific/Auckland' })

  test("a bar of a histogram finds its count, in the browser's zone", async ({ page, wiki }) => {
    const request = page.waitForRequest(/pages\.find/)
    await page.goto(wiki)
    expect((await request).postData()).toContain('Pacific/Auckland')
    await settled(page)
    const bar = field(page, 'modified').getByRole('toolbar').getByRole('button').nth(2)
    const count = Number(/([\d,]+) results/.exec(await bar.getAttribute('title'))[1])
    await bar.click()
    await expectCount(page, count)
    await expect(page.getByLabel('Last edited from')).toHaveValue(/-01-01$/)
  })
})

test('completes a value', async ({ page, wiki }) => {
  await page.goto(wiki)
  await field(page, 'keywords').locator('input[role=combobox]').pressSequentially('filter oper')
  await page.getByRole('option', { name: /^Filter Operators/ }).click()
  await expectQuery(page, 'keywords=Filter+Operators')
})

test('with no results, offers the filters to drop', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?keywords=Widgets&words.min=900000`)
  await expectCount(page, 0)
  await expect(field(page, 'modified')).toContainText('None in these results')
  await page
    .getByRole('group', { name: 'Try it without:' })
    .getByText(/Length/)
    .click()
  await expectQuery(page, 'keywords=Widgets')
})

test('an alternative is joined by OR, and survives a reload', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?words.min=2000`)
  const long = await settled(page)
  await page.goto(`${wiki}/?words.max=5`)
  const short = await settled(page)
  await button(page, 'Add an alternative (OR)').click()
  const input = page.getByRole('group', { name: 'Alternative 1' }).getByLabel('Length in words min')
  await input.fill('2000')
  await expectCount(page, short + long)
  await page.reload()
  await expect(input).toHaveValue('2000')
  await button(page, 'Remove Alternative 1').click()
  await expectQuery(page, 'words.max=5')
})

test('"Find similar" fills the form from a hit', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?title=ListWidget&keywords=Widgets`)
  await settled(page)
  const hit = page.locator('.qbe-hit').first()
  const keywords = await hit.locator('.keywords a').allInnerTexts()
  await button(hit, 'Find similar').click()
  await expectQuery(page, new URLSearchParams(keywords.map((one) => ['keywords', one])).toString())
  await expect(field(page, 'keywords').getByRole('checkbox', { checked: true })).toHaveCount(
    keywords.length,
  )
})
