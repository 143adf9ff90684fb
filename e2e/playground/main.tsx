import { QbeSearch } from '@qbe-kit/react'
import '@qbe-kit/react/styles.css'
import { createTRPCClient, httpBatchLink } from '@trpc/client'
import { createRoot } from 'react-dom/client'

const { pages } = createTRPCClient({
  links: [httpBatchLink({ url: '/trpc', methodOverride: 'POST' })],
})
const root = document.querySelector('main > div')

pages.describe.query().then((qbe) => {
  const href = ({ path }) => `/wiki${encodeURI(path)}`
  createRoot(root).render(
    <QbeSearch qbe={qbe} client={pages} href={href} {...JSON.parse(root.dataset.props)} />,
  )
})
