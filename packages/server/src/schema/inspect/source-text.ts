const WIDTH = 100

const escapeLineBreaks = (text: string): string =>
  text.replace(
    /[\n\r\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** A string literal, in the quotes that need fewer escapes. */
export function literal(text: string): string {
  const double = escapeLineBreaks(JSON.stringify(text))
  if (text.split("'").length > text.split('"').length) return double
  const inner = double.slice(1, -1).replace(/\\.|'/g, (found) => {
    return found === '\\"' ? '"' : found === "'" ? "\\'" : found
  })
  return `'${inner}'`
}

export function valueText(value: string | boolean | readonly string[]): string {
  if (typeof value === 'object') return `[${value.map(literal).join(', ')}]`
  return typeof value === 'string' ? literal(value) : String(value)
}

export const comment = (text: string): string => `// ${escapeLineBreaks(text)}`

/** `name: call(args, { options }),` at the depth of a helper, over several lines if it is long. */
export function helperLines(
  name: string,
  call: string,
  args: string[],
  options: string[],
): string[] {
  const start = `    ${name}: ${call}(${args.join(', ')}`
  if (options.length === 0) return [`${start}),`]
  const line = `${start}, { ${options.join(', ')} }),`
  if (line.length <= WIDTH) return [line]
  return [`${start}, {`, ...options.map((option) => `      ${option},`), '    }),']
}
