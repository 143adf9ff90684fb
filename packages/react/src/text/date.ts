const UNITS = { h: 'hour', d: 'day', w: 'week', mo: 'month', y: 'year' } as const

/** A date as the locale writes it, or a relative one in its words: `today-7d` is "7 days ago". */
export function describeDate(text: string, locale: string): string {
  if (/^\d{4}-\d\d-\d\d$/.test(text)) {
    return new Date(text).toLocaleDateString(locale, { dateStyle: 'medium', timeZone: 'UTC' })
  }
  const [, from, offset, unit] = /^(today|now)(?:([-+ ]\d+)(\w+))?$/.exec(text) ?? []
  if (!from) return text
  // "Yesterday" is a whole day, but "last month" would pass for all of that month.
  const numeric = !unit || (unit === 'd' && from === 'today') ? 'auto' : 'always'
  const words = new Intl.RelativeTimeFormat(locale, { numeric }).format(
    Number(offset ?? 0),
    unit ? UNITS[unit as keyof typeof UNITS] : from === 'now' ? 'second' : 'day',
  )
  // It follows a word such as "before", where English cannot say "in 2 weeks".
  return locale.startsWith('en') ? words.replace(/^in (.+)/, '$1 from now') : words
}
