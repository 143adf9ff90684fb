import type { AnyCriteria, FieldDescription, Issue, Primitive } from '@qbe-kit/core'
import { findField, isBlank, isList, isRecord } from '../draft/draft.ts'
import { nameFor, type Names } from '../names/names.ts'
import { isDated, isNumeric, type Messages } from './form-messages.ts'
import { describeDate } from './date.ts'
import { formatNumber } from './number.ts'

export interface Wording {
  readonly messages: Messages
  readonly locale: string
  readonly names: Names
}

const MAX_LISTED = 4

export function describeValue(
  value: Primitive,
  field: FieldDescription,
  { messages, locale, names }: Wording,
): string {
  const named =
    messages.value(value, field) ??
    nameFor(names, field, value) ??
    field.options?.find((option) => option.value === value)?.label
  if (named !== undefined) return named
  if (typeof value === 'boolean') return value ? messages.yes : messages.no
  if (isNumeric(field)) return formatNumber(value, locale)
  return isDated(field) ? describeDate(String(value), locale) : String(value)
}

function join(parts: string[], isAny: boolean, { messages, locale }: Wording): string {
  const more = parts.length - MAX_LISTED
  const listed = more > 1 ? [...parts.slice(0, MAX_LISTED), messages.more(more)] : parts
  return new Intl.ListFormat(locale, { type: isAny ? 'disjunction' : 'conjunction' }).format(listed)
}

export function describeCriterion(
  criterion: unknown,
  field: FieldDescription,
  wording: Wording,
): string {
  const { messages } = wording
  const inner = (part: unknown): string => describeCriterion(part, field, wording)
  if (isList(criterion)) return join(criterion.map(inner), true, wording)
  if (!isRecord(criterion)) return describeValue(criterion as Primitive, field, wording)
  const { missing, not, all } = criterion
  if (missing !== undefined) return messages.operator(missing ? 'missing' : 'present', field)
  if (not !== undefined) {
    return messages.not(isList(not) && not.length > 1 ? `(${inner(not)})` : inner(not))
  }
  if (field.fields) return `(${describeCriteria(criterion, field.fields, wording)})`
  if (isList(all)) return join(all.map(inner), false, wording)
  if (!isBlank(criterion.min) && criterion.min === criterion.max) return inner(criterion.min)
  const days = /^today-([2-9]|\d\d+)d$/.exec(String(criterion.min))?.[1]
  if (days && criterion.max === 'today' && isDated(field)) return messages.lastDays(Number(days))
  return (['min', 'gt', 'max', 'lt'] as const)
    .filter((bound) => !isBlank(criterion[bound]))
    .map((bound) => `${messages.bound(bound, field)} ${inner(criterion[bound])}`)
    .join(' ')
}

/** Any criteria, in words. */
export function describeCriteria(
  criteria: AnyCriteria,
  fields: readonly FieldDescription[],
  wording: Wording,
): string {
  const { messages } = wording
  const group = (part: unknown): string =>
    `(${describeCriteria(part as AnyCriteria, fields, wording)})`
  const parts = Object.entries(criteria).map(([name, criterion]) => {
    const field = findField(fields, name)
    if (field) {
      return messages.filter(messages.label(field), describeCriterion(criterion, field, wording))
    }
    return isList(criterion)
      ? join(criterion.map(group), name === '$or', wording)
      : messages.not(group(criterion))
  })
  return join(parts, false, wording)
}

export function describeIssue(issue: Issue, { messages, locale }: Wording): string {
  if (issue.params?.received !== 'NaN') return messages.issue(issue)
  if (issue.code === 'invalid_date') return messages.unreadableDate
  const example = issue.code === 'invalid_integer' ? 1234 : 1234.5
  return messages.unreadableNumber(formatNumber(example, locale))
}
