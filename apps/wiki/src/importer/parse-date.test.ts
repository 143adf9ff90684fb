import { expect, test } from 'vitest'
import { parseDate } from './parse-date.ts'

test.each([
  '2024-03-25',
  ' 2024-3-25 ',
  '2024/03/25',
  '2024.03.25',
  '20240325',
  '25/03/2024',
  '3/25/2024',
  '25.03.2024',
  '25 March 2024',
  '25-MAR-2024',
  'March 25th, 2024',
  'Mar. 25, 2024',
  'Monday, March 25, 2024',
  '2024年3月25日',
  '２０２４-０３-２５',
  '3/25/2024 12:00 AM',
  '1711324800',
])('%s is 25 March 2024', (text) => {
  expect(parseDate(text)).toBe('2024-03-25T00:00:00Z')
})

test.each([
  '2024-03-25T14:05:09Z',
  '2024-03-25t14:05:09z',
  '2024-03-25 14:05:09',
  '2024-03-25T16:05:09+02:00',
  '2024-03-25 09:05:09 -0500',
  '2024-03-25 14:05:09+00',
  '2024-03-25 14:05:09.000000 UTC',
  'Mon, 25 Mar 2024 14:05:09 GMT',
  '3/25/2024, 2:05:09\u202FPM',
  '20240325140509',
  '1711375509000',
])('%s is 14:05:09 UTC on that day', (text) => {
  expect(parseDate(text)).toBe('2024-03-25T14:05:09Z')
})

test('day and month may come in either order only when it makes no difference', () => {
  expect(parseDate('03/03/2024')).toBe('2024-03-03T00:00:00Z')
  expect(() => parseDate('03/04/2024 10:00')).toThrow('could be 2024-04-03 or 2024-03-04')
})

test.each([
  '2023-02-30',
  '2024-13-01',
  '25/03/24',
  '2024',
  'March 2024',
  '10:30',
  'yesterday',
  '45376',
  '0000-01-01',
  '2024-03-25 25:00',
  '2024-03-25 14:05 PM',
  '2024-03-25 14:05 CST',
  'Friday, March 25, 2024',
])('%s is refused', (text) => {
  expect(() => parseDate(text)).toThrow('is not a date')
})
