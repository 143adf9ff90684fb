// @vitest-environment jsdom
import { screen } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { QbeChips, QbeField, QbeForm } from '../index.ts'
import { books, showForm, user } from '../testing/setup.tsx'

// Already New Year's Day in Auckland.
beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2024-12-31T20:00Z') }))
afterEach(() => vi.useRealTimers())

const children = [<QbeField key="day" name="day" />, <QbeChips key="chips" />]
const show = (day, props) =>
  showForm({
    children,
    timeZone: 'Pacific/Auckland',
    defaultValues: { criteria: { day } },
    ...props,
  })
const period = () => screen.getByLabelText('Period for Day')
const bounds = () => ['Day from', 'Day to'].map((label) => screen.getByLabelText(label).value)

it.each([
  ['Today', { min: 'today', max: 'today' }, ['2025-01-01', '2025-01-01']],
  ['Last 7 days', { min: 'today-7d', max: 'today' }, ['2024-12-25', '2025-01-01']],
  ['Last 30 days', { min: 'today-30d', max: 'today' }, ['2024-12-02', '2025-01-01']],
  ['This year', { min: '2025-01-01', max: '2025-12-31' }, ['2025-01-01', '2025-12-31']],
  ['Any time', undefined, ['', '']],
])("%s fills the range, by the form's zone", async (preset, day, days) => {
  const { sent } = show({ gt: '2001-01-01' }, { debounce: 0 })
  expect(period()).toHaveDisplayValue('Custom')
  await user.selectOptions(period(), preset)
  expect(sent().criteria).toEqual({ day })
  expect(period()).toHaveDisplayValue(preset)
  expect(bounds()).toEqual(days)
})

it('keeps a bound relative until it is edited', async () => {
  const { sent, container } = show({ min: 'today-7d', max: 'today' })
  await user.click(screen.getByLabelText('Day from'))
  await user.clear(screen.getByLabelText('Day to'))
  const form = container.querySelector('form')
  form.requestSubmit()
  expect(sent().criteria).toEqual({ day: { min: 'today-7d' } })
  expect(books.fromSearchParams(new FormData(form)).criteria).toEqual(sent().criteria)
})

it("leaves a relative date as text in a server's HTML", () => {
  const defaultValues = { criteria: { day: { min: 'today-1mo' } } }
  document.body.innerHTML = renderToString(<QbeForm qbe={books} defaultValues={defaultValues} />)
  const sent = new FormData(document.querySelector('form'))
  document.body.innerHTML = ''
  expect(books.fromSearchParams(sent).criteria).toEqual(defaultValues.criteria)
})

it.each([
  ['en', 'today', 'today'],
  ['en', { min: 'today-14d', max: 'today' }, 'Last 14 days'],
  ['en', { min: 'today-1d', max: 'today' }, 'from yesterday to today'],
  ['en', { min: 'today-1mo' }, 'from 1 month ago'],
  ['en', { min: 'now-36h', max: 'now' }, 'from 36 hours ago to now'],
  ['en', { lt: 'today 2w' }, 'before 2 weeks from now'],
  ['de', { min: 'today-2y' }, 'from vor 2 Jahren'],
])('in %s puts %j in words', (locale, day, words) => {
  show(day, { locale })
  expect(screen.getByRole('button', { name: `Remove Day: ${words}` })).toBeVisible()
})
