// @vitest-environment jsdom
import { screen } from '@testing-library/react'
import { expect, it } from 'vitest'
import { books, showForm, user } from '../testing/setup.tsx'

const newestFirst = { ...books.describe(), defaultOrder: [['day', true]] }
const menu = () => screen.getByLabelText('Sort by')

it.each([
  [{}, 'Day: newest first'],
  [{ text: 'newt' }, 'Relevance'],
  [{ text: { not: 'newt' } }, 'Day: newest first'],
  [{ $or: [{ sold: true }, { text: 'newt' }] }, 'Relevance'],
])('names the order that applies to %j', (criteria, name) => {
  showForm({ qbe: newestFirst, defaultValues: { criteria } })
  expect(menu()).toHaveDisplayValue(name)
  expect(screen.getAllByRole('option', { name: 'Day: newest first' })).toHaveLength(1)
})

it('follows the text, and sends no order of its own', async () => {
  const { sent } = showForm()
  expect(menu()).toHaveDisplayValue('Default')
  await user.type(screen.getByRole('searchbox'), 'newt{Enter}')
  expect(menu()).toHaveDisplayValue('Relevance')
  expect(sent().orderBy).toEqual([])
})

it('keeps a translation that has one word for both', () => {
  showForm({ messages: { defaultOrder: 'Standard' }, defaultValues: { criteria: { text: 'a' } } })
  expect(menu()).toHaveDisplayValue('Standard')
})
