import { focusArea } from '../form/keep-focus.ts'

export const resultsId = (formId: string): string => `${formId}results`

/** After a click far down the page, reading and tabbing start again at the first hit. */
export function showResults(formId: string): void {
  const results = document.getElementById(resultsId(formId))
  focusArea(results)
  if (results && results.getBoundingClientRect().top < 0) results.scrollIntoView()
}
