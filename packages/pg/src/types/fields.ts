// Composites and ranges share one text form: fields between brackets, separated by commas.
const FIELD = /"([^"\\]*(?:(?:""|\\[^])[^"\\]*)*)"|[^,]*/y

/** An empty field is null; an empty string is written `""`. */
export function splitFields(text: string): (string | null)[] {
  const inner = text.slice(1, -1)
  const fields: (string | null)[] = []
  for (let at = 0; at <= inner.length; at = FIELD.lastIndex + 1) {
    FIELD.lastIndex = at
    const [bare, quoted] = FIELD.exec(inner) as RegExpExecArray
    fields.push(quoted === undefined ? bare || null : quoted.replace(/["\\]([^])/g, '$1'))
  }
  return fields
}

export const quoteField = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`

export const joinFields = (fields: readonly (string | null)[]): string =>
  fields.map((field) => (field === null ? '' : quoteField(field))).join(',')
