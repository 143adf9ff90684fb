// @vitest-environment jsdom
import { screen } from '@testing-library/react'
import { expect, it } from 'vitest'
import { QbeFields } from '../index.ts'
import { showForm, user } from '../testing/setup.tsx'

const folded = () =>
  Array.from(document.querySelectorAll('[data-folded=true] > *'), (one) => one.dataset.name)

it('folds the later fields, but not one in use or with an issue', async () => {
  const defaultValues = { criteria: { path: '/a', review: { score: 'x' } } }
  showForm({ defaultValues, children: <QbeFields fold={4} /> })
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
  showForm({ children: <QbeFields fold={6} /> })
  expect(screen.queryByRole('button', { name: /^More filters/ })).toBeNull()
  expect(folded()).toEqual([])
})
