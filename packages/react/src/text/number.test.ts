import { expect, it } from 'vitest'
import { formatNumber, parseNumberFor } from './number.ts'

const LOCALES = 'en de fr de-CH es pt-PT sv hi bn ar-EG fa he ja my en-US-u-va-posix'.split(' ')

it.each(LOCALES)('reads a number as %s writes it', (locale) => {
  const read = (text) => parseNumberFor({ type: 'numeric' }, text, locale)
  expect(read(new Intl.NumberFormat(locale).format(-1234567.5))).toBe('-1234567.5')
  expect(read(formatNumber('1000.25', locale))).toBe('1000.25')
})
