import type { FieldDescription, Primitive, QueryToken } from '@qbe-kit/core'
import { isBlank } from '../../draft/draft.ts'
import type { Setup } from '../../form/context.ts'
import { describeValue } from '../../text/describe-criteria.ts'
import { fold } from '../../text/fold.ts'
import type { Completion } from './complete-name.ts'
import { quote } from './line.ts'
import { completes, type Value } from './values.ts'

/** The value or the word that ends at the caret. */
export interface Partly {
  readonly tokens: readonly QueryToken[]
  readonly token: QueryToken
  /** The start of the token, which stays: `-`, or `-status:live,`. */
  readonly head: string
  readonly typed: string
}

/** A picked value replaces as many of the words before the caret as it has. */
function startOfWords(tokens: readonly QueryToken[], last: QueryToken, label: string): number {
  const earlier = tokens[tokens.indexOf(last) - 1]
  const isInLabel =
    earlier?.kind === 'text' && fold(label).split(/\s+/).includes(fold(earlier.value))
  return isInLabel ? startOfWords(tokens, earlier, label) : last.start
}

const fixedValues = ({ options, type }: FieldDescription): readonly { value: Primitive }[] =>
  options ?? (type === 'boolean' ? [{ value: true }, { value: false }] : [])

/** A field's values that complete what is typed. For a plain word they are whole filters. */
export function completeValue(
  { tokens, token, head, typed }: Partly,
  field: FieldDescription,
  counted: readonly Value[] | undefined,
  setup: Setup,
): (Completion & { count: number })[] {
  const { messages, locale } = setup
  const isWord = token.kind === 'text'
  const values: readonly { value: Primitive; count?: number }[] = counted ?? fixedValues(field)
  return values.flatMap(({ value, count }) => {
    const label = describeValue(value, field, setup)
    const spellings = field.labelled ? [label] : [label, String(value)]
    // A line has only text, which would not find a number or a boolean in JSON.
    const isSayable = field.type !== 'any' || typeof value === 'string' || field.options
    if (isBlank(value) || !isSayable || !spellings.some((one) => completes(one, typed))) return []
    const filter = messages.filter(messages.label(field), head ? messages.not(label) : label)
    return {
      text: isWord ? filter : label,
      hint: count?.toLocaleString(locale),
      item: quote(value),
      insert: `${head}${isWord ? `${field.name}:` : ''}${quote(value)} `,
      start: isWord ? startOfWords(tokens, token, label) : token.start,
      end: token.end,
      count: count ?? 0,
    }
  })
}
