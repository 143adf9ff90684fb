import { expect } from '@playwright/test'
import { expectCount, expectQuery, field, searchBox, settled, test } from './support/fixtures.ts'

test('a year of two digits gets its century, and one of four is as typed', async ({
  page,
  wiki,
}) => {
  await page.goto(wiki)
  const from = page.getByLabel('Last edited from')
  for (const [typed, day] of [
    ['03/15/24', '2024-03-15'],
    ['03/15/98', '1998-03-15'],
    ['03/15/05', '2005-03-15'],
    ['03/15/1924', '1924-03-15'],
  ]) {
    await from.pressSequentially(typed.replaceAll('/', ''))
    await expectQuery(page, `modified.min=${day}`)
    await from.blur()
    await expect(from).toHaveValue(day)
  }
})

test('an early year from a URL stays as it is', async ({ page, wiki }) => {
  await page.goto(`${wiki}/?modified.min=0079-10-24`)
  await page.getByLabel('Last edited from').press('Enter')
  await page.getByLabel('Length in words min').fill('1')
  await expectQuery(page, 'modified.min=0079-10-24&words.min=1')
})

test('a field that suggests waits for a choice, for Enter, or to be left', async ({
  page,
  wiki,
}) => {
  await page.clock.install()
  await page.goto(wiki)
  const all = await settled(page)
  const author = field(page, 'author').locator('input[role=combobox]')
  await author.pressSequentially('jer')
  await expect(page.getByRole('option', { name: /^Jeremy Ruston/ })).toBeVisible()
  await page.clock.runFor(2000)
  await expectQuery(page, '')
  await expectCount(page, all)

  await author.fill('jeremy r')
  await author.press('Enter')
  await expectQuery(page, 'author=Jeremy+Ruston')
  await expect(author).toHaveValue('Jeremy Ruston')
  await author.clear()
  await expectQuery(page, '')

  await author.fill('Nobody')
  await expect(field(page, 'author')).toContainText('No match')
  await author.press('Tab')
  await expectQuery(page, 'author=Nobody')
})

async function compose(page, text) {
  await searchBox(page).focus()
  const devtools = await page.context().newCDPSession(page)
  const caret = { selectionStart: text.length, selectionEnd: text.length }
  await devtools.send('Input.imeSetComposition', { text, ...caret })
  await page.clock.runFor(2000)
  await expect(searchBox(page)).toHaveValue(text)
}

for (const [locale, text, query] of [
  ['en-US', 'widg', 'text=widg'],
  ['ko-KR', '연못', 'text=연못'],
  ['en-US', "ke'xue", ''],
  ['zh-CN', 'ke', ''],
  ['ja-JP', 'k', ''],
]) {
  test.describe(`in ${locale}`, () => {
    test.use({ locale })

    test(`composing ${text} ${query ? 'searches' : 'waits'}`, async ({ page, wiki }) => {
      await page.clock.install()
      await page.goto(wiki)
      await settled(page)
      await compose(page, text)
      await expectQuery(page, query)
    })
  })
}
