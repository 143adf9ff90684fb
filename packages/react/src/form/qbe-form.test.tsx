// @vitest-environment jsdom
import { fuzz } from '@qbe-kit/dev/testing'
import { cleanup, fireEvent, screen, waitFor } from '@testing-library/react'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { books, showForm, user } from '../testing/setup.tsx'

const input = (label) => screen.getByLabelText(label)
const press = (name) => user.click(screen.getByRole('button', { name }))

describe.each([
  ['a registry', books],
  ['its description', JSON.parse(JSON.stringify(books.describe()))],
])('from %s', (_, qbe) => {
  it('gives each helper a labelled control, and sends typed criteria', async () => {
    const { sent } = showForm({ qbe })
    await user.type(screen.getByRole('searchbox', { name: 'Text' }), 'newt')
    await user.type(input('Price min'), '0')
    await user.type(input('Day to'), '2024-10-28')
    await user.selectOptions(input('Status'), 'live')
    await user.selectOptions(input('Sold'), 'No')
    await user.type(input('Tags'), 'a{Enter}b{Enter}c')
    await user.selectOptions(input('How to match Tags'), 'all of')
    await user.selectOptions(input('How to match Path'), 'is empty')
    await user.type(input('Score max'), '3')
    await user.selectOptions(input('Sort by'), '-price')
    await press('Search')
    expect(sent()).toEqual({
      criteria: {
        text: 'newt',
        price: { min: '0' },
        day: { max: '2024-10-28' },
        status: 'live',
        sold: false,
        tags: { all: ['a', 'b', 'c'] },
        path: { missing: true },
        review: { score: { max: 3 } },
      },
      orderBy: [['price', true]],
    })
    expect(input('Price min')).toHaveAccessibleDescription('In euros')
  })
})

it('takes an emptied number, and "Any", as no filter', async () => {
  const { sent } = showForm({ defaultValues: { criteria: { price: { min: 3 }, sold: false } } })
  await user.clear(input('Price min'))
  await user.selectOptions(input('Sold'), 'Any')
  await press('Search')
  expect(sent()).toEqual({ criteria: {}, orderBy: [] })
})

it.each([
  ['de', '1,5', '1.5'],
  ['de', '1.234,5', '1234.5'],
  ['fr', '1\u202f234,5', '1234.5'],
  ['en', ' 1,234.5 ', '1234.5'],
  ['en-IN', '12,34,567', '1234567'],
  ['ja', '１２．５', '12.5'],
  ['ar-EG', '١٢٫٥', '12.5'],
  ['en', '123456789012345678901', '123456789012345678901'],
])('in %s reads %s as %s', async (locale, typed, min) => {
  const { sent } = showForm({ locale })
  await user.type(input('Price min'), `${typed}{Enter}`)
  expect(sent().criteria).toEqual({ price: { min } })
})

it.each([
  ['en', 'Price min', '1,5', 'Enter a number such as 1234.5.'],
  ['de', 'Price min', '1.5', 'Enter a number such as 1234,5.'],
  ['en', 'Score min', '2.5', 'Expected a whole number'],
  ['en', 'Score min', '1.500', 'Expected a whole number'],
  ['en', 'Score min', '1.000', 'Enter a number such as 1234.'],
  ['de', 'Score min', '1,000', 'Enter a number such as 1234.'],
  ['en', 'Score min', '123456789012345678901', 'to 2147483647'],
  ['en', 'Price min', '10', 'beyond its end, 9'],
])('in %s refuses %s %s at the field', async (locale, label, typed, message) => {
  const { onSubmit } = showForm({ locale, defaultValues: { criteria: { price: { max: 9 } } } })
  await user.type(input(label), typed)
  await press('Search')
  expect(onSubmit).not.toHaveBeenCalled()
  expect(screen.getByRole('alert')).toHaveTextContent(message)
  expect(input(label)).toBeInvalid()
  expect(input(label)).toHaveFocus()
  expect(input(label)).toHaveValue(typed)
})

it("shows the server's issues at their fields", () => {
  showForm({
    issues: [{ path: ['criteria', 'path'], code: 'invalid_value', message: 'Not there.' }],
  })
  expect(input('Path')).toHaveAccessibleDescription('Not there.')
})

it('follows values, and Reset empties it', async () => {
  const { sent, update } = showForm({ values: { criteria: { text: 'newt' } } })
  update({ values: { criteria: { text: 'toad' }, orderBy: ['day'] } })
  expect([input('Text').value, input('Sort by').value]).toEqual(['toad', 'day'])
  await press('Reset')
  expect(input('Text')).toHaveValue('')
  expect(sent()).toEqual({ criteria: {}, orderBy: [] })
})

it('searches once after a pause, and keeps what is typed after that', async () => {
  const { onSubmit, sent, update } = showForm({ debounce: 20, values: {} })
  for (const value of ['n', 'ne']) fireEvent.change(input('Text'), { target: { value } })
  await waitFor(() => expect(onSubmit).toHaveBeenCalledOnce())
  expect(sent().criteria).toEqual({ text: 'ne' })
  fireEvent.change(input('Text'), { target: { value: 'newt' } })
  update({ values: sent() })
  expect(input('Text')).toHaveValue('newt')
})

it('sends any search that it was given, whether or not a control can show it', () => {
  const negatable = (...choices) =>
    fc.constantFrom(...choices, ...choices.map((not) => ({ not })), { missing: true })
  const fields = fc.record(
    {
      text: negatable('newt', ['a', 'b']),
      price: negatable({ min: '1' }, { gt: '1', lt: '2' }, ['1', '2']),
      status: negatable('live', ['draft', 'live']),
      sold: negatable(false),
      tags: negatable(['a', 'b'], { all: ['a', 'b'] }),
      review: negatable({ score: { min: 1 } }, { score: [1, 2] }, { $not: { score: 1 } }),
      $not: fc.constant({ sold: true }),
    },
    { requiredKeys: [] },
  )
  const alternatives = fc.record({
    $or: fc.array(
      fields.map((one) => ({ ...one, path: '/a' })),
      { minLength: 2, maxLength: 3 },
    ),
  })
  fc.assert(
    fc.property(fc.oneof(fields, alternatives), (criteria) => {
      const { sent, container } = showForm({ defaultValues: { criteria } })
      const form = container.querySelector('form')
      const withoutJavaScript = books.fromSearchParams(new FormData(form))
      fireEvent.submit(form)
      expect(sent().criteria).toEqual(criteria)
      expect(withoutJavaScript).toEqual({ criteria, orderBy: [], issues: [] })
      cleanup()
    }),
    fuzz(40),
  )
})
