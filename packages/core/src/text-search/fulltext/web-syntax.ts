// websearch_to_tsquery fails on some text and has no prefixes, so its syntax is read here.
// Every term reaches to_tsquery in quotes, where no character is an operator.

export interface Term {
  readonly text: string
  readonly isNegated: boolean
  readonly isQuoted: boolean
}

const TERM = /(-*)(?:"([^"]*)"?|([^\s"!&|()<]+))/g

/** Alternatives, each a list of terms that must all hold. */
export function parseWebSearch(text: string): Term[][] {
  const found = [...text.matchAll(TERM)]
  let terms: Term[] = []
  const alternatives = [terms]
  found.forEach(([whole, minus = '', phrase, word = ''], at) => {
    if (whole.toLowerCase() === 'or' && terms.length > 0 && at < found.length - 1) {
      alternatives.push((terms = []))
    } else {
      terms.push({
        text: phrase ?? word,
        isNegated: minus.length % 2 === 1,
        isQuoted: phrase !== undefined,
      })
    }
  })
  return alternatives
}

/** The space keeps an empty term from being a syntax error. */
export function quoteTerm(text: string): string {
  return `'${text.replace(/['\\]/g, '$&$&') || ' '}'`
}

export function allOf(terms: readonly Term[]): string {
  return terms.map(({ text, isNegated }) => (isNegated ? '!' : '') + quoteTerm(text)).join(' & ')
}

export function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []
}
