const TOKENS =
  /'(?:[^']|'')*'|"(?:[^"]|"")*"|[()]|\s*\b(?:SELECT|FROM|WHERE|AND|ORDER BY|LIMIT|UNION ALL)\b|\s+/g

/** Starts each clause on a line of its own, indented by its depth. Quoted text is left as it is. */
export function layOutSql(text: string): string {
  let depth = 0
  return text
    .replace(TOKENS, (token) => {
      const word = token.trim()
      if (word === '(') depth++
      if (word === ')') depth--
      return /^[A-Z]/.test(word) ? `\n${'  '.repeat(Math.max(0, depth))}${word}` : word || ' '
    })
    .trim()
}
