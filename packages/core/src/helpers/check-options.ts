import { refuseDefinition } from '../error.ts'
import { nearestName } from '../values/nearest.ts'
import type { HelperSource } from './definition.ts'

declare const process: { env: { NODE_ENV?: string } } | undefined

const SHARED =
  'label description control type input convert options facet suggest stored index selective unaccent naturalOrder'

/**
 * Refuses a slip for a known name. Any other key passes: an app may keep its own beside ours.
 * `own` has the names beside those that helpers share, with spaces between; without a helper, all.
 */
export function checkOptions(
  helper: HelperSource | undefined,
  options: object = {},
  own = '',
): void {
  // A slip shows in development, and a bundler then drops all this from a production page.
  if (typeof process !== 'undefined' && process.env.NODE_ENV !== 'production') {
    const known = `${helper ? SHARED : ''} ${own}`.trim().split(' ')
    for (const key of Object.keys(options)) {
      const meant = known.includes(key) ? undefined : nearestName(key, known)
      const owner = helper ? `The helper "${helper.name}"` : 'A registry'
      if (meant) refuseDefinition(`${owner} has no option "${key}". Did you mean ${meant}?`)
    }
  }
}
