import type { FieldDescription, Primitive } from '../description.ts'

export const COMPARISONS = { gt: '>', min: '>=', lt: '<', max: '<=' } as const

const ITEM = /(?:["“”„](?:\\[^]|[^"“”])*["“”]?|[^,])+/g
const QUOTED = /^["“”„]((?:\\[^]|[^"“”\\])*)\\?["“”]?$/
const RANGE = /^(["“”„](?:\\[^]|[^"“”\\])*["“”]|[^"“”„]*?)\.\.([^]*)$/

const unquote = (text: string): string =>
  QUOTED.exec(text)?.[1]?.replace(/\\(["“”\\])/g, '$1') ?? text

/** The items of `a,"b c"`. */
export const itemsOf = (text: string): string[] => (text.match(ITEM) ?? []).map(unquote)

/** What follows a filter's colon, as a criterion that has yet to be checked. */
export function readValue(field: FieldDescription, text: string): unknown {
  const sign = /^[<>]=?/.exec(text)?.[0]
  const [bound] = Object.entries(COMPARISONS).find(([, other]) => other === sign) ?? []
  if (sign && bound) return { [bound]: unquote(text.slice(sign.length)) }

  const items = itemsOf(text)
  const ends = field.range && items.length === 1 && RANGE.exec(text)
  if (ends) {
    const [min, max] = ends.slice(1).map((end) => (end === '*' ? '' : unquote(end)))
    return { min, max }
  }
  const values = items.map((item) => valueNamed(field, item))
  return field.list || values.length > 1 ? values : values[0]
}

/** People type what they see: an option's label, in any letter case, or yes and no. */
function valueNamed({ options = [], type }: FieldDescription, text: string): Primitive {
  const isSame = (other: Primitive): boolean => String(other).toLowerCase() === text.toLowerCase()
  const option =
    options.find(({ value }) => String(value) === text) ??
    options.find(({ value }) => isSame(value)) ??
    options.find(({ label }) => isSame(label))
  if (option) return option.value
  return type === 'boolean' && (isSame('yes') || isSame('no')) ? isSame('yes') : text
}
