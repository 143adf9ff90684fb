import { expect } from '@playwright/test'
import { stylesheet } from '../packages/react/stylesheet.js'
import { test } from './support/fixtures.ts'

const FORM = `<form class="qbe red"><button class="qbe-button">A</button><button class="qbe-button wide">B</button></form>`
const RESET = '* { padding: 0; border-width: 0 } button { background: lime; font-size: 40px }'
const CLASSES = '.red { color: rgb(220, 38, 38) } .wide { padding: 0 50px }'

const APPS = {
  'no layers, as Tailwind 3': `${RESET} ${CLASSES}`,
  'layers, as Tailwind 4': `@layer theme, base, components, utilities; @layer base { ${RESET} } @layer utilities { ${CLASSES} }`,
}

for (const [name, app] of Object.entries(APPS)) {
  for (const isFirst of [true, false]) {
    test(`an app's classes win and its reset does not: ${name}, loaded ${isFirst ? 'first' : 'last'}`, async ({
      page,
    }) => {
      const sheets = isFirst ? [app, stylesheet()] : [stylesheet(), app]
      await page.setContent(sheets.map((css) => `<style>${css}</style>`).join('') + FORM)
      const [plain, wide] = await page.getByRole('button').all()
      await expect(page.locator('form')).toHaveCSS('color', 'rgb(220, 38, 38)')
      await expect(wide).toHaveCSS('padding-left', '50px')
      await expect(plain).toHaveCSS('padding-left', '14px')
      await expect(plain).toHaveCSS('border-top-width', '1px')
      await expect(plain).toHaveCSS('font-size', '14px')
      await expect(plain).toHaveCSS('background-color', 'rgba(0, 0, 0, 0)')
    })
  }
}
