// @vitest-environment jsdom
import * as tanstack from '@tanstack/react-router'
import { act, render, screen } from '@testing-library/react'
import { useState } from 'react'
import { createBrowserRouter, Link, RouterProvider } from 'react-router'
import { describe, expect, it } from 'vitest'
import { importExample } from '../testing/manual.ts'
import { box, expectHits, expectQuery, goTo, Search, until } from '../testing/search.tsx'
import { user } from '../testing/setup.tsx'

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
const LATE = 250
const LINK = '/?status=draft'

const forReactRouter = await importExample('docs/search-page.md', 'react-router.ts')
const { useQbeUrl, ...forTanStack } = await importExample(
  'docs/search-page.md',
  'tanstack-router.ts',
)

const WithReactRouter = () => (
  <Search debounce={10} url={forReactRouter.useQbeUrl()} toolbar={<Link to={LINK}>Drafts</Link>} />
)

function WithTanStack() {
  const link = (
    <tanstack.Link to="/" search={{ status: 'draft' }}>
      Drafts
    </tanstack.Link>
  )
  return <Search debounce={10} url={useQbeUrl()} toolbar={link} />
}

const APPS = {
  'the address bar': () => [
    <Search
      debounce={10}
      toolbar={<button onClick={() => history.pushState(null, '', LINK)}>Drafts</button>}
    />,
  ],
  'React Router': () => {
    const route = {
      path: '/',
      Component: WithReactRouter,
      loader: () => sleep(LATE),
      HydrateFallback: () => null,
    }
    const router = createBrowserRouter([route])
    return [<RouterProvider router={router} />, () => router.dispose()]
  },
  'TanStack Router': () => {
    const routeTree = tanstack.createRootRoute({
      component: WithTanStack,
      beforeLoad: () => sleep(LATE),
    })
    const router = tanstack.createRouter({ routeTree, ...forTanStack })
    return [<tanstack.RouterProvider router={router} />, () => router.history.destroy()]
  },
}

describe.each(Object.keys(APPS))('with %s', (name) => {
  async function start(query, { onTestFinished }) {
    goTo(query)
    const [app, stop] = APPS[name]()
    if (stop) onTestFinished(stop)
    render(app)
    await screen.findByRole('checkbox', { name: /^live/ }, { timeout: 30_000 })
  }

  it('follows a link, and Back', async (context) => {
    await start('stars=1&stars=2&text=toad', context)
    await expectHits([7, 1])
    await user.click(screen.getByText('Drafts'))
    await expectHits([4, 8, 12])
    expect(box()).toHaveValue('')
    history.back()
    await expectHits([7, 1])
  })

  it('makes one history entry of a run of typing, and loses no key', async (context) => {
    await start('tab=2', context)
    await user.click(box())
    for (const key of 'toad 10') {
      await user.keyboard(key)
      await act(() => sleep(60))
    }
    await expectQuery('tab=2&text=toad+10')
    await expectHits([10])
    expect(box()).toHaveValue('toad 10')
    history.back()
    await expectQuery('tab=2')
    await until(() => expect(box()).toHaveValue(''))
  })

  it('keeps two quick clicks', async (context) => {
    await start('', context)
    await user.click(screen.getByRole('checkbox', { name: /^draft/ }))
    await user.click(screen.getByRole('checkbox', { name: /^live/ }))
    await expectQuery('status=draft&status=live')
  })
})

it('searches before a router answers, and lets a link overtake it', async () => {
  const sent = []
  function App() {
    const [search, setSearch] = useState('')
    const link = <button onClick={() => setSearch('stars=1')}>One star</button>
    return <Search url={{ search, navigate: (next) => sent.push(next) }} toolbar={link} />
  }
  render(<App />)
  await user.click(await screen.findByRole('checkbox', { name: /^draft/ }, { timeout: 30_000 }))
  await expectHits([4, 8, 12])
  await user.click(screen.getByText('One star'))
  await expectHits([1, 6, 11])
  expect(sent).toEqual(['status=draft'])
})
