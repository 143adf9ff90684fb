import { hydrateRoot } from 'react-dom/client'
import { App, type Listing } from './app.tsx'

const root = document.getElementById('root')
if (root) {
  hydrateRoot(root, <App listing={JSON.parse(root.dataset.listing ?? 'null') as Listing | null} />)
}
