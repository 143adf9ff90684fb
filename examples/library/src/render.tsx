import { renderToString } from 'react-dom/server'
import { App, type Listing } from './app.tsx'

/** The app as HTML, with the props that the browser needs to hydrate it. */
export function render(listing: Listing | null): string {
  const data = JSON.stringify(listing).replaceAll('&', '&amp;').replaceAll('"', '&quot;')
  return `<div id="root" data-listing="${data}">${renderToString(<App listing={listing} />)}</div>`
}
