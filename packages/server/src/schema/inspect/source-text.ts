const WIDTH = 100

const escapeLineBreaks = (text: string): string =>
  text.replace(
    /[\n\r\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** A string literal, in the quotes that need fewer escapes. */
export function literal(text: string): string {
  const double = escapeLineBreaks(JSON.stringify(text))
  const hasBoth = text.includes("'") && text.includes('"')
  if (hasBoth && !/[`\\\p{Cc}\u2028\u2029]|\$\{/u.test(text)) return `\`${text}\``
  if (text.split("'").length > text.split('"').length) return double
  const inner = double.slice(1, -1).replace(/\\.|'/g, (found) => {
    return found === '\\"' ? '"' : found === "'" ? "\\'" : found
  })
  return `'${inner}'`
}

export const comment = (text: string): string => `// ${escapeLineBreaks(text)}`

/** A value to write. A member that is undefined is left out. */
export type Source =
  | string
  | boolean
  | readonly Source[]
  | { readonly [name: string]: Source | undefined }

const isList = (source: Source): source is readonly Source[] => Array.isArray(source)

/** Each member's text before its value. */
function membersOf(source: Exclude<Source, string | boolean>): [string, Source][] {
  if (isList(source)) return source.map((item) => ['', item])
  return Object.entries(source).flatMap(([name, value]): [string, Source][] =>
    value === undefined ? [] : [[`${name}: `, value]],
  )
}

export function inline(source: Source): string {
  if (typeof source !== 'object') return typeof source === 'string' ? literal(source) : `${source}`
  const inner = membersOf(source)
    .map(([start, value]) => start + inline(value))
    .join(', ')
  return isList(source) ? `[${inner}]` : `{ ${inner} }`
}

export const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`)

/** On one line if it fits, and else with a line for each member. `room` leaves out the indent. */
function layOut(start: string, source: Source, end: string, room: number): string[] {
  const line = start + inline(source) + end
  if (typeof source !== 'object') return [line]
  const isTable = isList(source) && source.length > 1 && typeof source[0] === 'object'
  if (line.length <= room && !isTable) return [line]
  const [open, close] = isList(source) ? ['[', ']'] : ['{', '}']
  const members = membersOf(source).flatMap(([name, value]) => layOut(name, value, ',', room - 2))
  return [start + open, ...indent(members), close + end]
}

/** `name: call(args),` as Prettier would lay it out among a registry's helpers. */
export function helperLines(name: string, call: string, given: readonly Source[]): string[] {
  const args = given.filter((arg) => typeof arg !== 'object' || membersOf(arg).length > 0)
  const room = WIDTH - 4
  const start = `${name}: ${call}(`
  const before = args.slice(0, -1).map((arg) => `${inline(arg)}, `)
  const hugged = layOut(start + before.join(''), args.at(-1) ?? '', '),', room)
  if ((hugged[0]?.length ?? 0) <= room) return hugged
  return [start, ...indent(args.flatMap((arg) => layOut('', arg, ',', room - 2))), '),']
}
