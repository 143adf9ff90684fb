// PostgreSQL will not index a cast from text to a date, because the result depends on settings.
// These read ISO 8601 with immutable functions only, so nothing needs installing.

const DAY = '[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])'
const CLOCK = '([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9]([.][0-9]{1,9})?)?'
const OFFSET = '[Zz]|[+-](0[0-9]|1[0-5])(:?[0-5][0-9])?'

const digits = (text: string, from: number, length: number): string =>
  `substr(${text}, ${from}, ${length})::int`

const yearAndMonth = (text: string): string => `${digits(text, 1, 4)}, ${digits(text, 6, 2)}`

export function isoDate(text: string): string {
  return `make_date(${yearAndMonth(text)}, ${digits(text, 9, 2)})`
}

/** In UTC. */
export function isoTimestamp(text: string): string {
  const clock = `split_part(translate(substr(${text}, 12), 'Zz-', '+++'), '+', 1)`
  const part = (at: number): string => `('0' || split_part(${clock}, ':', ${at}))`
  // '+05:30' becomes 530, and no offset 0.
  const offset = `rpad(replace(ltrim(substr(${text}, 12), '0123456789:.Zz'), ':', ''), 5, '0')::int`
  return (
    `(make_timestamp(${yearAndMonth(text)}, ${digits(text, 9, 2)}, ` +
    `${part(1)}::int, ${part(2)}::int, ${part(3)}::float8) - ` +
    `make_interval(0, 0, 0, 0, ${offset} / 100, ${offset} % 100))`
  )
}

/** Conditions to test in turn: each is safe to evaluate once those before it hold. */
export function isoGuards(text: string): string[] {
  const day = digits(text, 9, 2)
  return [
    `${text} ~ '^(?!0000)${DAY}([Tt ]${CLOCK}(${OFFSET})?)?$'`,
    `date_part('day', make_date(${yearAndMonth(text)}, 1) + (${day} - 1)) = ${day}`,
  ]
}
