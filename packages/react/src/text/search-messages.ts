import type { Accuracy, Notice, QbeError } from '@qbe-kit/core'
import { LOOKUP_MESSAGES, type FormMessages } from './form-messages.ts'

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

  // Optional, so that a complete translation stays complete.
  /** The button beside a `corrected` or `relaxed` notice. `text` is what was typed. */
  searchStrictly?: (text: string, notice: Notice) => string
  unauthorized?: string
  forbidden?: string
  /** The server would not take so long a request. */
  tooLong?: string
  skipToResults?: string
  /** Closes the sheet of filters. It gets what `resultCount` gave, once the count has come. */
  showResults?: (count: string | undefined) => string
  /** The button beside a facet's value: its word, its word once pressed, and its accessible name. */
  exclude?: string
  excluded?: string
  excludeValue?: (value: string) => string
  /** The thumbs of a slider. */
  lowest?: (label: string) => string
  highest?: (label: string) => string
  /** The button that unfolds a long list of fields, and the one that folds it. */
  moreFields?: (count: number) => string
  fewerFields?: string
  /** Names the pager. */
  pages?: string
  /** The numbers are written for the locale. `total` is what `facetCount` gave, if it is known. */
  position?: (from: string, to: string, total: string | undefined) => string
  loadMore?: string
  /** Names the list under the search box. */
  completions?: string
  /** A name typed in the box is not among a reference's. */
  unknownValue?: (label: string, text: string) => string
  searchHelp?: string
  /** Explains one example in that help. */
  syntax?: (topic: SyntaxTopic) => string
}

export type SyntaxTopic = keyof typeof SYNTAX

const SYNTAX = {
  phrase: 'These words, in this order',
  without: 'Without this word',
  either: 'Either word',
  filter: 'With this value',
  list: 'With any of these values',
  exclude: 'Without this value',
  compare: 'Above; also >=, < and <=',
  range: 'From one to the other',
  has: 'With any value',
  sort: 'In this order; a minus reverses it',
}

export const SEARCH_MESSAGES: Required<Omit<SearchMessages, keyof FormMessages>> &
  typeof LOOKUP_MESSAGES = {
  ...LOOKUP_MESSAGES,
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
  notice: ({ code, message, correction }) =>
    code === 'corrected' && correction ? `Showing results for “${correction}”.` : message,
  correction: (text) => `Did you mean “${text}”?`,
  failure(error) {
    if (error?.code === 'invalid_input') return 'This search cannot be run as it is.'
    if (error?.code === 'timeout') return 'The search took too long. Try again, or narrow it.'
    return 'The search is not available right now.'
  },
  retry: 'Try again',
  searchStrictly: (text, { code }) =>
    code === 'relaxed' ? 'Require every word' : `Search instead for “${text}”`,
  unauthorized: 'Sign in to search.',
  forbidden: 'You do not have access to this search.',
  tooLong: 'This search is too long. Remove some of its values.',
  skipToResults: 'Skip to results',
  showResults: (count = 'results') => `Show ${count.replace('About', 'about')}`,
  exclude: 'Exclude',
  excluded: 'Excluded',
  excludeValue: (value) => `Exclude ${value}`,
  lowest: (label) => `Lowest ${label}`,
  highest: (label) => `Highest ${label}`,
  moreFields: (count) => `More filters (${count})`,
  fewerFields: 'Fewer filters',
  pages: 'Pages',
  position: (from, to, total) =>
    (from === to ? from : `${from}–${to}`) + (total ? ` of ${total}` : ''),
  loadMore: 'Load more',
  completions: 'Filters to add',
  unknownValue: (label, text) => `No single ${label} is called “${text}”.`,
  searchHelp: 'How to search',
  syntax: (topic) => SYNTAX[topic],
}
