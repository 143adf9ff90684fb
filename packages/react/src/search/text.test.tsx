// @vitest-environment jsdom
import { defineQbe, textSearch } from '@qbe-kit/core'
import { render, screen } from '@testing-library/react'
import { expect, it } from 'vitest'
import { box, goTo, Search, serve, until } from '../testing/search.tsx'
import { user } from '../testing/setup.tsx'

const qbe = defineQbe({
  table: 'notes',
  key: 'id',
  helpers: { text: textSearch({ A: 'title', D: 'status' }, 'english') },
})
const { client } = serve(qbe)
const show = (query, props) => {
  goTo(query)
  render(<Search qbe={qbe} client={client} renderHit={undefined} {...props} />)
}
const notices = () => document.querySelector('.qbe-notices')

it('shows a hit’s title with no renderHit, and marks what matches', async () => {
  show('', { limit: 1, href: ({ id }) => `/notes/${id}` })
  await until(() =>
    expect(screen.getByRole('link', { name: 'toad 1' })).toHaveAttribute('href', '/notes/1'),
  )
  await user.type(box(), 'newts draft')
  await until(() => expect(screen.getByRole('heading')).toHaveTextContent('newt 12'))
  expect(screen.getByRole('heading').querySelector('mark')).toHaveTextContent('newt')
})

it.each([
  ['dratf', 'Showing results for “draft”.', 'Search instead for “dratf”'],
  ['newt toad', 'No result has all of these words', 'Require every word'],
])('says what it did with %s, and offers the strict search', async (text, notice, offer) => {
  show(`text=${text}`)
  await until(() => expect(notices()).toHaveTextContent(notice))
  expect(screen.getAllByRole('heading').length).toBeGreaterThan(0)
  await user.click(screen.getByRole('button', { name: offer }))
  await until(() => expect(document.body).toHaveTextContent('Nothing matches this search'))
  expect(notices()).toBeEmptyDOMElement()
})

it('has the text interpreted once, and the hits wait for no count', async () => {
  const asked = []
  const noting = (name) => ({
    async query(input, options) {
      asked.push([name, input.cursor])
      const answer = await client[name].query(input, options)
      if (name === 'find') asked.push(['found', answer.reading])
      return answer
    },
  })
  show('text=dratf', {
    client: { ...client, find: noting('find'), count: noting('count') },
    limit: 1,
  })
  await until(() => expect(asked).toHaveLength(3))
  const reading = asked[1][1]
  expect(asked).toEqual([
    ['find', undefined],
    ['found', expect.any(String)],
    ['count', reading],
  ])
})

it('has those notices translated', async () => {
  const messages = {
    notice: ({ correction }) => `Treffer für ${correction}`,
    searchStrictly: (text) => `Nur ${text}`,
  }
  show('text=dratf', { messages })
  await until(() => expect(notices()).toHaveTextContent(/^Treffer für draft Nur dratf$/))
})
