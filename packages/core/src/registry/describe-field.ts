import { isFragment } from '@qbe-kit/sql'
import type { ControlKind, FieldDescription } from '../description.ts'
import type { HelperContext } from '../helpers/definition.ts'
import { isNumber, isTimestamp, isValueType } from '../values/coerce.ts'
import type { HelperDefinition } from './qbe.ts'

export function describeField(
  name: string,
  definition: HelperDefinition,
  context: HelperContext,
): FieldDescription {
  const { type = 'text', description, options, delimiter, nested } = definition
  const control = definition.control ?? controlFor(definition)
  return {
    name,
    label: definition.label ?? inWords(name),
    ...(description !== undefined && { description }),
    type: isValueType(type) ? type : 'any',
    control,
    ...(options && {
      options: options.map((option) =>
        typeof option === 'object' ? option : { value: option, label: String(option) },
      ),
    }),
    list: Boolean(definition.multiple ?? definition.whereAll),
    range: Boolean(definition.range),
    all: definition.whereAll !== undefined,
    missing: (definition.missing ?? definition.expression ?? nested) !== undefined,
    order: orderKind(definition, context),
    facet: facetKind(definition),
    suggest: definition.suggest ?? false,
    example: definition.example ?? 'value',
    ...(definition.reference && { labelled: true }),
    ...(definition.partial && { partial: true }),
    ...(definition.weighsWords && { weighsWords: true }),
    ...(definition.takesNumbers && type === 'text' && { takesNumbers: true }),
    ...(delimiter && { delimiter }),
    ...(nested && {
      fields: nested
        .describe()
        .fields.map((field) => ({ ...field, order: false, facet: false, suggest: false }) as const),
    }),
  }
}

/** `createdAt` and `created_at` both give "Created at". */
function inWords(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z])|_+/g, '$1 $2').toLowerCase()
  return words.charAt(0).toUpperCase() + words.slice(1).trimEnd()
}

const measureOf = (type: string | undefined): 'number' | 'date' | undefined =>
  isNumber(type) ? 'number' : type === 'date' || isTimestamp(type) ? 'date' : undefined

function controlFor({ type, options, multiple, whereAll, range }: HelperDefinition): ControlKind {
  if (multiple ?? whereAll) return 'tags'
  if (options) return 'select'
  const measure = measureOf(type)
  if (measure) return range ? `${measure}-range` : measure
  return type === 'boolean' ? type : 'text'
}

function facetKind({
  facet,
  delimiter,
  range,
  type,
  options,
}: HelperDefinition): FieldDescription['facet'] {
  if (!facet) return false
  if (delimiter) return 'tree'
  return facet === true && range && !options && measureOf(type) ? 'buckets' : 'values'
}

function orderKind(
  { order, ranked, orderNeedsValue }: HelperDefinition,
  context: HelperContext,
): FieldDescription['order'] {
  if (!order) return false
  if (ranked) return 'rank'
  return (orderNeedsValue ?? failsWithoutValue(order, context)) ? 'relative' : 'value'
}

/** For a user's helper that does not declare `orderNeedsValue`. */
function failsWithoutValue(
  order: NonNullable<HelperDefinition['order']>,
  context: HelperContext,
): boolean {
  try {
    const written = order(undefined, context)
    const isSpoilt = (value: unknown): boolean => /NaN|undefined|Invalid Date/.test(String(value))
    return !isFragment(written) || written.query().values.some(isSpoilt)
  } catch {
    return true
  }
}
