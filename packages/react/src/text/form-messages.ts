import type { FieldDescription, Issue, Primitive } from '@qbe-kit/core'
import type { Operator } from '../draft/draft.ts'

/** Every string that a form shows or announces. An optional one that is left out stays English. */
export interface FormMessages {
  submit: string
  reset: string
  /** The choice of a select that filters nothing. */
  any: string
  yes: string
  no: string
  addTag: string
  remove: (what: string) => string
  activeFilters: string

  label: (field: FieldDescription) => string
  description: (field: FieldDescription) => string | undefined
  placeholder: (field: FieldDescription) => string | undefined
  /** Names a value. `undefined` leaves it to the field's options and the locale. */
  value: (value: Primitive, field: FieldDescription) => string | undefined
  /** Names one input of a range. */
  bound: (bound: 'min' | 'gt' | 'max' | 'lt', field: FieldDescription) => string
  operatorLabel: (label: string) => string
  operator: (operator: Operator, field: FieldDescription) => string

  /** A date range's menu: its accessible name, then its choices. */
  period?: (label: string) => string
  anyTime?: string
  today?: string
  lastDays?: (count: number) => string
  thisYear?: string
  customPeriod?: string

  /** No value starts with what was typed. */
  noMatch?: string
  /** The placeholder of the box that finds a reference's names, and a lookup's failure. */
  findName?: string
  lookupFailed?: string

  sort: string
  /** The order when none is chosen, if the registry has no `defaultOrder` to name. */
  defaultOrder: string
  /** The order when none is chosen and there is text to rank by. */
  relevance?: string
  order: (label: string, descending: boolean, field: FieldDescription) => string

  addAlternative: string
  /** The first alternative is number 1. */
  alternative: (number: number) => string
  /** Stands before each alternative. */
  or?: string

  // The words of a chip.
  filter: (label: string, criterion: string) => string
  not: (criterion: string) => string
  more: (count: number) => string

  /** A validation message, from the browser or the server. */
  issue: (issue: Issue) => string
  unreadableNumber: (example: string) => string
  unreadableDate: string
}

export const isDated = ({ type }: FieldDescription): boolean => /^(date|time)/.test(type)
export const isNumeric = ({ type }: FieldDescription): boolean => /int|numeric|float/.test(type)

/** Apart from the rest, so that a form which looks nothing up does not ship them. */
export const LOOKUP_MESSAGES = {
  noMatch: 'No match',
  findName: 'Type to find',
  lookupFailed: 'The names did not load.',
}

/** A form's messages, with its defaults filled in. */
export type Messages = FormMessages & Required<Omit<FormMessages, keyof typeof LOOKUP_MESSAGES>>

export const FORM_MESSAGES: Messages = {
  submit: 'Search',
  reset: 'Reset',
  any: 'Any',
  yes: 'Yes',
  no: 'No',
  addTag: 'Type and press Enter',
  remove: (what) => `Remove ${what}`,
  activeFilters: 'Active filters',

  label: (field) => field.label,
  description: (field) => field.description,
  placeholder: () => undefined,
  value: () => undefined,
  bound: (bound, field) =>
    isDated(field)
      ? { min: 'from', gt: 'after', max: 'to', lt: 'before' }[bound]
      : { min: 'min', gt: 'above', max: 'max', lt: 'below' }[bound],
  operatorLabel: (label) => `How to match ${label}`,
  operator: (operator, { all }) =>
    ({
      is: all ? 'any of' : 'include',
      all: 'all of',
      not: 'exclude',
      missing: 'is empty',
      present: 'is not empty',
    })[operator],

  period: (label) => `Period for ${label}`,
  anyTime: 'Any time',
  today: 'Today',
  lastDays: (count) => `Last ${count} days`,
  thisYear: 'This year',
  customPeriod: 'Custom',

  sort: 'Sort by',
  defaultOrder: 'Default',
  relevance: 'Relevance',
  order(label, descending, field) {
    const [up, down] =
      field.order === 'rank'
        ? ['worst match', 'best match']
        : isDated(field)
          ? ['oldest first', 'newest first']
          : field.type === 'text'
            ? ['A to Z', 'Z to A']
            : ['lowest first', 'highest first']
    return `${label}: ${descending ? down : up}`
  },

  addAlternative: 'Add an alternative (OR)',
  alternative: (number) => `Alternative ${number}`,
  or: 'OR',

  filter: (label, criterion) => `${label}: ${criterion}`,
  not: (criterion) => `not ${criterion}`,
  more: (count) => `${count} more`,

  issue: (issue) => issue.message,
  unreadableNumber: (example) => `Enter a number such as ${example}.`,
  unreadableDate: 'Enter a whole date that exists.',
}
