import { isBlock, type Content, type Element } from './content.ts'

const scripts = {
  sup: { sign: '^', plain: '0123456789+-−–=()ni', small: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ⁿⁱ' },
  sub: {
    sign: '_',
    plain: '0123456789+-−–=()aehklmnopstx',
    small: '₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎ₐₑₕₖₗₘₙₒₚₛₜₓ',
  },
}

/**
 * The text that is searched and quoted, with a blank line between blocks. Infoboxes and captions
 * come last, so that an excerpt starts with the article's own first sentence.
 */
export function toText(content: Content): string {
  const asides: string[] = []

  function flow(nodes: Content, gap: string): string {
    const parts = ['']
    for (const node of nodes) {
      const text = typeof node === 'string' ? node : textOf(node)
      if (isBlock(node)) parts.push(text, '')
      else parts.push(`${parts.pop() ?? ''}${text}`)
    }
    return parts.filter((part) => part.trim()).join(gap)
  }

  function textOf({ tag, children, start = 1 }: Element): string {
    switch (tag) {
      case 'br':
        return '\n'
      case 'ref':
        return ''
      case 'sup':
      case 'sub':
        return scripted(flow(children, ' '), scripts[tag])
      case 'aside':
        asides.push(flow(children, '\n'))
        return ''
      case 'ul':
      case 'ol':
        return children
          .map((item, at) => `${tag === 'ol' ? `${start + at}.` : '•'} ${flow([item], '\n')}`)
          .join('\n')
      case 'tr':
        return flow(children, ' | ')
      default:
        return flow(children, tag === 'blockquote' ? '\n\n' : '\n') || spaceIn(children)
    }
  }

  return [flow(content, '\n\n'), ...asides].filter(Boolean).join('\n\n')
}

const spaceIn = (children: Content): string => (children.length > 0 ? ' ' : '')

/** Run into the line, 10¹⁸ would be 1018. Where Unicode has no small form, it is written as in TeX. */
function scripted(text: string, { sign, plain, small }: typeof scripts.sup): string {
  if (/^(st|nd|rd|th|er?|re|[\s®™*†‡°]*|\[.*\])$/.test(text)) return text
  const letters = Array.from(text, (letter) => small[plain.indexOf(letter)])
  if (letters.every(Boolean)) return letters.join('')
  return text.length === 1 ? sign + text : `${sign}(${text})`
}
