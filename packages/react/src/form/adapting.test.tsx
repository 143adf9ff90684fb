// @vitest-environment jsdom
import { defineHelper, defineQbe } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { render, screen } from '@testing-library/react'
import { memo, Profiler } from 'react'
import { expect, it, vi } from 'vitest'
import { QbeActions, QbeField, useQbeField, useQbeForm } from '../index.ts'
import { books, showForm, user } from '../testing/setup.tsx'

const submit = () => user.click(screen.getByRole('button', { name: 'Search' }))
const Sets = (value) =>
  function Control({ inputProps, onChange }) {
    return <input {...inputProps} type="button" onClick={() => onChange(value)} />
  }

it('shows the chosen fields in order, and a chip for a filter on another', async () => {
  const defaultValues = { criteria: { status: 'live' } }
  const { container, sent } = showForm({ fields: ['path', 'text'], defaultValues })
  const names = Array.from(container.querySelectorAll('.qbe-field'), (one) => one.dataset.name)
  expect(names).toEqual(['path', 'text'])
  await user.click(screen.getByRole('button', { name: 'Remove Status: live' }))
  await submit()
  expect(sent().criteria).toEqual({})
})

it("replaces one field's control, or every control of a kind", async () => {
  const { sent } = showForm({
    controls: { 'number-range': Sets({ min: 4 }) },
    fieldControls: { path: Sets(['/a', '/b']) },
  })
  for (const label of ['Price', 'Score', 'Path']) await user.click(screen.getByLabelText(label))
  await submit()
  expect(sent().criteria).toEqual({
    price: { min: '4' },
    review: { score: { min: 4 } },
    path: ['/a', '/b'],
  })
})

it("gives a user's own helper a control, with or without one for its kind", async () => {
  const own = (control) => defineHelper({ type: 'int', control, where: (n) => sql`n = ${n}` })
  const helpers = { dial: own('dial'), knob: own('knob') }
  const qbe = defineQbe({ table: 'books', key: 'id', helpers })
  const { sent } = showForm({ qbe, controls: { dial: Sets(7) } })
  await user.click(screen.getByLabelText('Dial'))
  await user.type(screen.getByLabelText('Knob'), '8{Enter}')
  expect(sent().criteria).toEqual({ dial: 7, knob: 8 })
})

it('takes a layout of parts, where typing in one field renders no other', async () => {
  const rendered = new Set()
  const children = [
    ...['text', 'price', 'tags', 'review'].map((name) => (
      <Profiler key={name} id={name} onRender={(id) => rendered.add(id)}>
        <QbeField name={name} />
      </Profiler>
    )),
    <QbeActions key="actions" />,
  ]
  const { sent, update } = showForm({ children, values: {} })
  rendered.clear()
  await user.type(screen.getByRole('searchbox'), 'newt{Enter}')
  expect(sent().criteria).toEqual({ text: 'newt' })
  expect([...rendered]).toEqual(['text'])
  update({ values: sent() })
  expect([...rendered]).toEqual(['text'])
})

it('works with no markup of its own', async () => {
  const onSubmit = vi.fn()
  function Own() {
    const form = useQbeForm({ qbe: books, debounce: 0, onSubmit })
    const { onChange } = useQbeField('sold', form)
    return <button onClick={() => onChange(false, { immediate: true })}>Unsold</button>
  }
  render(<Own />)
  await user.click(screen.getByText('Unsold'))
  expect(onSubmit).toHaveBeenCalledWith({ criteria: { sold: false }, orderBy: [] }, {})
})

it('follows new values inside memo()', () => {
  const Box = memo(function Box({ text }) {
    const form = useQbeForm({ qbe: books, values: { criteria: { text } } })
    return <output>{useQbeField('text', form).value}</output>
  })
  const { rerender } = render(<Box text="newt" />)
  rerender(<Box text="toad" />)
  expect(screen.getByRole('status').textContent).toBe('toad')
})
