const TOKEN =
  /\s*(?:([!(])|([&|]|<(?:-|\d{1,4})>)|(\))|(?:'(?:[^'\\]|\\[^]|'')+'(?!')|(?!')(?:[^\s!&|()<:\\]|\\[^])+)(?::[*a-d]*)?)/iy

/** PostgreSQL's parser keeps pending operators on a stack of 32. */
const MAX_OPEN = 24

/** Why `to_tsquery` would refuse this text, if it would. */
export function tsqueryProblem(query: string): string | undefined {
  const text = query.trimEnd()
  let wantsWord = true
  let depth = 0
  let negations = 0
  for (let at = 0; at < text.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at
    const token = TOKEN.exec(text)
    const [, opener, operator, closer] = token ?? []
    if (!token || wantsWord === Boolean(operator ?? closer) || (closer && depth === 0)) {
      const wanted = wantsWord ? 'a word' : 'an operator (&, | or <->)'
      return `Expected ${wanted} at ${JSON.stringify(text.slice(at, at + 20).trim())}.`
    }
    wantsWord = Boolean(opener ?? operator)
    depth += opener === '(' ? 1 : closer ? -1 : 0
    negations = opener === '!' ? negations + 1 : 0
    if (Math.max(depth, negations) > MAX_OPEN) return 'The query is nested too deeply.'
  }
  if (text && wantsWord) return 'The query ends where a word is expected.'
  return depth > 0 ? 'A parenthesis is never closed.' : undefined
}
