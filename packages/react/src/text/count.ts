import type { CountResult } from '@qbe-kit/core'

/** An estimate shows no more digits than it can stand behind. */
export function formatCount({ count, accuracy }: CountResult, locale: string): string {
  return count.toLocaleString(
    locale,
    accuracy === 'estimate' ? { maximumSignificantDigits: 2 } : {},
  )
}
