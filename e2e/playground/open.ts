import { fileURLToPath } from 'node:url'
import { build } from 'vite'

let built

async function bundle() {
  const input = fileURLToPath(new URL('main.tsx', import.meta.url))
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, rolldownOptions: { input } },
  })
  const file = (extension) => output.find(({ fileName }) => fileName.endsWith(extension))
  return { script: file('.js').code, styles: file('.css').source }
}

/** Opens a bare `<QbeSearch>` with these props, on the demo's server and its sample. */
export async function openPlayground(page, wiki, props, query = '', dir = 'ltr') {
  const { script, styles } = await (built ??= bundle())
  const body = `<!doctype html><html lang="en" dir="${dir}"><meta charset="utf-8"><title>Search</title>
    <meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
    <style>${styles} html { background: Canvas } body { font-family: system-ui; max-width: 72rem; margin: auto; padding: 1rem }</style>
    <main><h1>Search</h1><div data-props='${JSON.stringify(props)}'></div></main>
    <script type="module" src="/playground.js"></script>`
  await page.route('**/playground.js', (route) =>
    route.fulfill({ contentType: 'text/javascript', body: script }),
  )
  await page.route(
    ({ pathname }) => pathname === '/playground',
    (route) => route.fulfill({ contentType: 'text/html', body }),
  )
  await page.goto(`${wiki}/playground?${query}`)
}
