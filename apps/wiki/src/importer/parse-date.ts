import { DateTime } from 'luxon'
import { InputError, quote } from './source.ts'

const options = { zone: 'utc', locale: 'en-US' }

const time =
  /[t\s,]+(?:at )?(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?([ap]m)? ?(?:z|utc|gmt)? ?([+-]\d\d(?::?\d\d)?)?$/i

const dayFormats = ['y M d', 'y MMM d', 'd MMM y', 'MMM d y', 'EEE d MMM y', 'EEE MMM d y'].flatMap(
  (format) => [
    format,
    format.replace('MMM', 'MMMM'),
    format.replace(/MMM|EEE/g, (s) => s + s.charAt(0)),
  ],
)

/**
 * Reads a date in any spelling that has only one meaning, and gives it as ISO 8601 in UTC. A time
 * with no offset is taken as UTC.
 */
export function parseDate(value: string): string {
  const text = value.normalize('NFKC').replace(/\s+/g, ' ').trim()
  const date = /^\d+(\.\d+)?$/.test(text) ? fromDigits(text) : fromWords(text)
  const iso =
    date && date.year >= 1 && date.year <= 9999 && date.toISO({ suppressMilliseconds: true })
  if (!iso) throw new InputError(`${quote(value)} is not a date; write it like 2024-03-25`)
  return iso
}

function fromDigits(text: string): DateTime | undefined {
  const digits = text.split('.')[0]?.length
  if (digits === 8) return DateTime.fromFormat(text, 'yyyyMMdd', options)
  if (digits === 14) return DateTime.fromFormat(text, 'yyyyMMddHHmmss', options)
  if (digits === 10) return DateTime.fromSeconds(Number(text), options)
  if (digits === 13) return DateTime.fromMillis(Number(text), options)
  return undefined
}

function fromWords(text: string): DateTime | undefined {
  if (/^(\d{4}-\d\d-\d\d|\d{8})(T|$)/.test(text)) {
    const iso = DateTime.fromISO(text, options)
    if (iso.isValid) return iso
  }
  const clock = time.exec(text)
  const day = parseDay(text.slice(0, clock?.index))?.toISODate()
  if (!day) return undefined
  const [, hour = '0', minute = '00', second = '00', fraction = '0', half, offset = ''] =
    clock ?? []
  if (half && Number(hour) > 12) return undefined
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour)
  const iso = `${day}T${String(hours).padStart(2, '0')}:${minute}:${second}.${fraction}${offset}`
  return DateTime.fromISO(iso, options)
}

function parseDay(text: string): DateTime | undefined {
  const plain = text
    .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
    .replace(/\bsept\b/i, 'Sep')
    .replace(/[-/., 年月日]+/g, ' ')
    .trim()
  // With a two-digit year, neither the century nor the order of the parts is known.
  if (!/\b\d{4}\b/.test(plain)) return undefined
  const isYearLast = /^\d\d? \d\d? \d{4}$/.test(plain)
  const formats = isYearLast ? ['d M y', 'M d y'] : dayFormats
  const [first, ...others] = formats
    .map((format) => DateTime.fromFormat(plain, format.replace('y', 'yyyy'), options))
    .filter((date) => date.isValid)
  const other = others.find((date) => first && !date.equals(first))
  if (first && other) {
    const readings = `${first.toISODate()} or ${other.toISODate()}`
    throw new InputError(`${quote(text)} could be ${readings}; write the one you mean`)
  }
  return first
}
