import { focusArea } from '../form/keep-focus.ts'

export const resultsId = (formId: string): string => `${formId}results`

export const resultsOf = (formId: string): HTMLElement | null =>
  document.getElementById(resultsId(formId))

export const hitsOf = (formId: string): HTMLElement[] =>
  Array.from(resultsOf(formId)?.querySelectorAll<HTMLElement>('[data-hit]') ?? [])

/** Focuses what opens a hit, so that Enter does; or the hit itself, if nothing opens it. */
export function focusHit(hit: HTMLElement | null | undefined, scroll = true): void {
  const opener = hit?.querySelector<HTMLElement>('a[href]') ?? hit?.querySelector('button')
  if (opener) opener.focus({ preventScroll: true })
  else focusArea(hit)
  if (scroll) hit?.scrollIntoView({ block: 'nearest' })
}

/** Brings the top of an element back, if the page has been scrolled past it. */
export function scrollBackTo(element: HTMLElement | null): void {
  if (element && element.getBoundingClientRect().top < 0) element.scrollIntoView()
}

/** After a click far down the page, reading and tabbing start again at the first hit. */
export function showResults(formId: string): void {
  focusArea(resultsOf(formId))
  scrollBackTo(resultsOf(formId))
}
