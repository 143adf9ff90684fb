import type { Accuracy, Notice, QbeError } from '@qbe-kit/core'
import type { FormMessages } from './form-messages.ts'

/** Every string that a search page shows or announces, beside its form's. */
export interface SearchMessages extends FormMessages {
  filters: string
  results: string
  loading: string
  /** `text` is the number, written for the locale. */
  resultCount: (text: string, count: number, accuracy: Accuracy) => string
  facetCount: (text: string, accuracy: Accuracy) => string
  showMore: string
  showFewer: string
  /** The placeholder of the box that finds a facet's other values. */
  findValue: string
  /** The root of a path tree. */
  allPaths: string
  /** Stands for a facet that has no values under this search. */
  noValues: string
  facetFailed: string
  noResults: string
  dropFilters: string
  pastTheEnd: string
  nextPage: string
  previousPage: string
  firstPage: string
  findSimilar: string
  notice: (notice: Notice) => string
  correction: (text: string) => string
  /** `error` is undefined when the server was not reached. */
  failure: (error: QbeError | undefined) => string
  retry: string
}

export const SEARCH_MESSAGES: Omit<SearchMessages, keyof FormMessages> &
  Pick<FormMessages, 'defaultOrder'> = {
  defaultOrder: 'Relevance',
  filters: 'Filters',
  results: 'Results',
  loading: 'Searching…',
  resultCount: (text, count, accuracy) =>
    ({ exact: text, estimate: `About ${text}`, atLeast: `${text}+` })[accuracy] +
    (count === 1 ? ' result' : ' results'),
  facetCount: (text, accuracy) =>
    ({ exact: text, estimate: `about ${text}`, atLeast: `${text}+` })[accuracy],
  showMore: 'Show more',
  showFewer: 'Show fewer',
  findValue: 'Type to find',
  allPaths: 'All',
  noValues: 'None in these results',
  facetFailed: 'The counts did not load.',
  noResults: 'Nothing matches this search',
  dropFilters: 'Try it without:',
  pastTheEnd: 'There is nothing on this page',
  nextPage: 'Next',
  previousPage: 'Previous',
  firstPage: 'First page',
  findSimilar: 'Find similar',
  notice: (notice) => notice.message,
  correction: (text) => `Did you mean “${text}”?`,
  failure(error) {
    if (error?.code === 'invalid_input') return 'This search cannot be run as it is.'
    if (error?.code === 'timeout') return 'The search took too long. Try again, or narrow it.'
    return 'The search is not available right now.'
  },
  retry: 'Try again',
}
