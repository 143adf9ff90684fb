// @vitest-environment jsdom
import { screen } from '@testing-library/react'
import { expect, it } from 'vitest'
import { showForm, user } from '../testing/setup.tsx'

const components = {
  Button: ({ variant, ...props }) => <button {...props} data-own={variant} />,
  Input: (props) => <input {...props} data-own />,
  Label: (props) => <label {...props} data-own />,
  Select: ({ variant, options, onValueChange, ...props }) => (
    <select {...props} data-own={variant} onChange={({ target }) => onValueChange(target.value)}>
      {options.map(({ value, label }) => (
        <option key={value} value={value} label={label} />
      ))}
    </select>
  ),
  Chip: ({ children, removeLabel, onRemove }) => (
    <button type="button" data-own aria-label={removeLabel} onClick={onRemove}>
      {children}
    </button>
  ),
}

it("draws every part with the app's components, which get none of our looks", async () => {
  const criteria = { tags: ['a', 'b'], $not: { sold: true } }
  const { container, sent } = showForm({ components, defaultValues: { criteria } })
  const elements = [...container.querySelectorAll('button, select, input:not([type=hidden])')]
  expect(elements.length).toBeGreaterThan(20)
  expect(elements.filter((element) => !element.dataset.own)).toEqual([])
  expect(container.querySelector('.qbe-button, .qbe-input, .qbe-label, .qbe-chip')).toBeNull()

  await user.click(screen.getByRole('button', { name: 'Remove a' }))
  await user.selectOptions(screen.getByLabelText('Sold'), 'false')
  await user.type(screen.getByLabelText('Price min'), '3')
  await user.click(screen.getByRole('button', { name: 'Search' }))
  expect(sent().criteria).toEqual({ ...criteria, tags: ['b'], sold: false, price: { min: '3' } })
})
