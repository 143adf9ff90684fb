import { defineQbe, scalar } from '@qbe-kit/core'

const NOT_A_VARIABLE = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function if implements import in instanceof interface let
  module new null package private protected public require return static super switch this throw
  true try typeof undefined var void while with yield
  contains defineQbe fulltext prefix reference scalar sql textArray textSearch db pg search t trpc z`.split(
    /\s+/,
  ),
)

/** Gives names that differ from one another. */
export type Namer = (words: string) => string

function camelCase(text: string, separators: RegExp): string {
  const [first = '', ...rest] = text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .split(separators)
    .filter(Boolean)
  // A model's name, such as Post, starts small. An acronym keeps its case.
  if (rest.length === 0) return first.replace(/^\p{Lu}(?=\p{Ll})/u, (start) => start.toLowerCase())
  const capitalized = rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1))
  return first.charAt(0).toLowerCase() + first.slice(1) + capitalized.join('')
}

function namer(filler: string, separators: RegExp, isAllowed: (name: string) => boolean): Namer {
  const taken = new Set<string>()
  return (words) => {
    const plain = camelCase(words, separators).replace(/^_+/, '')
    const lettered = /^[a-z]/i.test(plain) ? plain : filler + plain
    const base = isAllowed(lettered) ? lettered : camelCase(`${lettered} ${filler}`, / /)
    let name = base
    for (let count = 2; taken.has(name); count++) name = `${base}${count}`
    taken.add(name)
    return name
  }
}

/** Core knows which names its URLs use. */
function isHelperName(name: string): boolean {
  try {
    defineQbe({ table: 'any', key: 'any', helpers: { [name]: scalar('any') } })
    return !(name in Object.prototype)
  } catch {
    return false
  }
}

/** A column's own name is kept wherever a helper can have it. */
export const helperNamer = (): Namer => namer('field', /\W+/, isHelperName)

export const variableNamer = (): Namer =>
  namer('table', /[\W_]+/, (name) => !NOT_A_VARIABLE.has(name))
