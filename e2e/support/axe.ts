import { AxeBuilder } from '@axe-core/playwright'
import { expect } from '@playwright/test'

/** The schemes differ in their colours alone, and these are the rules that read colours. */
const COLOUR_RULES = ['color-contrast', 'link-in-text-block']

/** In both colour schemes, axe finds nothing and the page is no wider than the window. */
export async function expectAccessible(page) {
  for (const [colorScheme, runOnly] of [['light'], ['dark', COLOUR_RULES]]) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' })
    // The pages have no frames, and what passes need not be described.
    const options = { resultTypes: ['violations'], ...(runOnly && { runOnly }) }
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().options(options).analyze()
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))
    expect(found, colorScheme).toEqual([])
  }
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0)
}
