import { refuseDefinition } from '../error.ts'
import { nearestName } from '../values/nearest.ts'
import type { HelperSource } from './definition.ts'

const SHARED =
  'label description control type input convert options facet suggest stored index selective unaccent naturalOrder'

/** Refuses a slip for a known name. Any other key passes: an app may keep its own beside ours. */
export function refuseSlips(owner: string, options: object, known: readonly string[]): void {
  for (const key of Object.keys(options)) {
    const meant = known.includes(key) ? undefined : nearestName(key, known)
    if (meant) refuseDefinition(`${owner} has no option "${key}". Did you mean ${meant}?`)
  }
}

/** `own` has the helper's options beside the shared ones, with spaces between. */
export function checkOptions({ name }: HelperSource, options: object = {}, own = ''): void {
  refuseSlips(`The helper "${name}"`, options, `${SHARED} ${own}`.trim().split(' '))
}
