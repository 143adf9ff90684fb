import { SqlError } from './error.ts'
import { checkValue, Fragment, Slot, type Named } from './fragment.ts'

// Each alternative opens a stretch that is passed over whole, or is a brace.
const TOKEN =
  /--[^\n\r]*|\/\*|[eE]'|['"]|\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$|[\p{L}_][\p{L}\p{N}_$]*|\$\d|\{([A-Za-z_]\w*)?\}|[{}]/gu

function refuse(problem: string, text: string, at: number): never {
  const line = text.slice(0, at).split('\n').length
  throw new SqlError('invalid_format', `${problem} on line ${line}: ${text.slice(at, at + 30)}`)
}

/** Where the quote or comment opened by `opener` ends, or -1. */
function closeOf(opener: string, text: string, from: number): number {
  if (opener === '/*' || /^e'$/i.test(opener)) {
    const marks = opener === '/*' ? /\/\*|\*\//g : /\\[^]|''|'/g
    marks.lastIndex = from
    for (let depth = 1, mark; (mark = marks.exec(text));) {
      if (mark[0] === '/*') depth++
      if ((mark[0] === '*/' || mark[0] === "'") && --depth === 0) return marks.lastIndex
    }
    return -1
  }
  const close = text.indexOf(opener, from)
  return close < 0 ? -1 : close + opener.length
}

export function format(text: string, positional: readonly unknown[], named: Named): Fragment {
  const strings: string[] = []
  const parts: unknown[] = []
  const tokens = new RegExp(TOKEN)
  let start = 0
  let used = 0
  for (let token; (token = tokens.exec(text));) {
    const [found, name] = token
    if (/^\$\d/.test(found)) refuse('Write {} or {name} for a value, not $n,', text, token.index)
    if (found === '{' || found === '}') refuse('A brace is not {} or {name}', text, token.index)
    if (found.startsWith('{')) {
      if (name === undefined && used === positional.length) {
        refuse(`No value for {} number ${used + 1}`, text, token.index)
      }
      if (name === undefined) checkValue(positional[used], used)
      strings.push(text.slice(start, token.index))
      parts.push(name === undefined ? positional[used++] : new Slot(name))
      start = tokens.lastIndex
    } else if (/^(\/\*|[eE]?'|"|\$)/.test(found)) {
      const end = closeOf(found, text, tokens.lastIndex)
      if (end < 0) refuse('A quote or comment is never closed', text, token.index)
      tokens.lastIndex = end
    } else if (found.startsWith('--') && tokens.lastIndex === text.length) {
      // Otherwise the comment would swallow whatever this fragment is followed by.
      text += '\n'
    }
  }
  if (used < positional.length) {
    throw new SqlError('invalid_format', `Got ${positional.length} values for ${used} {} marks.`)
  }
  return new Fragment([...strings, text.slice(start)], parts).fill(named)
}
