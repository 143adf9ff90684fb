// @vitest-environment jsdom
import { screen } from '@testing-library/react'
import { expect, it } from 'vitest'
import { showForm, user } from '../testing/setup.tsx'
import { SEARCH_MESSAGES } from '../text/search-messages.ts'
import { FoldingFields } from './folding-fields.tsx'

const names = ['text', 'price', 'day', 'status', 'sold', 'tags', 'path', 'review']
const show = (shown, defaultValues) =>
  showForm({
    defaultValues,
    messages: SEARCH_MESSAGES,
    children: <FoldingFields names={names} shown={shown} />,
  })
const folded = () =>
  Array.from(document.querySelectorAll('[data-folded=true] > *'), (one) => one.dataset.name)

it('folds the later fields, but not one in use or with an issue', async () => {
  show(4, { criteria: { path: '/a', review: { score: 'x' } } })
  expect(folded()).toEqual(['sold', 'tags'])
  await user.clear(screen.getByLabelText('Path'))
  expect(folded()).toEqual(['sold', 'tags'])
  await user.click(screen.getByRole('button', { name: 'More filters (4)' }))
  expect(folded()).toEqual([])
  await user.selectOptions(screen.getByLabelText('Sold'), 'Yes')
  await user.click(screen.getByRole('button', { name: 'Fewer filters' }))
  expect(folded()).toEqual(['tags', 'path'])
})

it('does not fold one or two', () => {
  show(6)
  expect(screen.queryByRole('button', { name: /^More filters/ })).toBeNull()
  expect(folded()).toEqual([])
})
