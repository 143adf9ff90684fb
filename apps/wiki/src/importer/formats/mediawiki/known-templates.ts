import wtf from 'wtf_wikipedia'
import { linkHtml } from './inline.ts'
import { pageLink } from './links.ts'
import type { TemplateCall } from './template-call.ts'

type Writer = (call: TemplateCall) => string

const isNumber = (text = ''): boolean => /^[-−+]?[\d.,]*\d/.test(text)
const power = (exponent?: string): string => (exponent ? `×10<sup>${exponent}</sup>` : '')

const unit = (code: string): string =>
  code
    .replace(/^[CF]$/, '°$&')
    .replace(/(?<=[a-z])([23])$/, '<sup>$1</sup>')
    .replace(/^e(\d+)/, (_, exponent: string) => `${power(exponent)} `)

/** The quantity as it was typed: `5|to|9|km|mi` and `6|ft|2|in|m` end where the numbers do. */
function convert({ positional }: TemplateCall): string {
  const words: string[] = []
  for (let at = 0; isNumber(positional[at]); at += 2) {
    const [value = '', after] = positional.slice(at)
    // A last lone number is the precision.
    if (at > 0 && after === undefined) break
    words.push(value, after === '-' ? '–' : unit(after ?? '').replace('(-)', ''))
  }
  return (words.length > 0 ? words : positional).join(' ')
}

function value({ positional: [number = '', plus, minus], named }: TemplateCall): string {
  const error = minus ? `<sup>${plus ?? ''}</sup><sub>${minus}</sub>` : (plus ?? '')
  const amount = number + (!minus && isNumber(error) ? `±${error}` : error)
  const exponent = named.get('e')
  const units = [named.get('u') ?? named.get('ul'), named.get('up') ?? named.get('upl')]
  const scaled = (exponent && amount.includes('±') ? `(${amount})` : amount) + power(exponent)
  return `${named.get('p') ?? ''}${scaled}${named.get('s') ?? ''} ${units.filter(Boolean).join('/')}`.trim()
}

/** The space keeps `1{{frac|2}}` from reading as eleven halves. */
function fraction({ positional }: TemplateCall): string {
  const parts = positional.map((part) => (/[-+− ]/.test(part) ? `(${part})` : part))
  const [below = '', above = '1', whole = ''] = parts.reverse()
  return `${whole} ${above}/${below}`
}

const formula: Writer = ({ positional }) =>
  positional
    .map((part, at) => {
      if (/^\d*[-+−]$/.test(part)) return `<sup>${part}</sup>`
      return at > 0 && /^(\d|[nx]$)/.test(part) ? `<sub>${part}</sub>` : part
    })
    .join('')

function lifespan({ positional }: TemplateCall): string {
  const dayAt = (at: number): string =>
    positional
      .slice(at, at + 3)
      .map((part) => part.padStart(2, '0'))
      .join('-')
  return positional.length > 3 ? `${dayAt(0)} (born ${dayAt(3)})` : dayAt(0)
}

const citation: Writer = ({ positional, named }) =>
  [...positional, ...named.values()]
    .map((text) => (/^https?:\/\/[^\s<>]+$/.test(text) ? linkHtml(text) : text))
    .join(', ')

const seeAlso: Writer = ({ positional }) =>
  `<aside>→ ${positional.map((title) => pageLink(title)).join(', ')}</aside>`

/** The templates that hold numbers and formulas, and the commonest that the library leaves out. */
const writers: [RegExp, Writer][] = [
  [/^(convert|cvt)$/, convert],
  [/^val$/, value],
  [/^(e|x10\^)$/, ({ positional }) => power(positional[0])],
  [/^10\^$/, ({ positional }) => power(positional[0]).slice(1)],
  [/^s?frac$/, fraction],
  [/^chem$/, formula],
  [/^su[bp]$/, ({ name, positional }) => `<${name}>${positional.join(' ')}</${name}>`],
  [/^(v?cite\b|citation$|harv)/, citation],
  [/^(main|main article|see also|further)$/, seeAlso],
  [/^ipac-/, ({ positional }) => `/${positional.join('').replaceAll('_', ' ')}/`],
  [/^(lang|transl|script|legend|resize|colou?r)$/, ({ positional }) => positional.at(-1) ?? ''],
  [/^(vanchor|flag|flagcountry)$/, ({ positional }) => positional[0] ?? ''],
  [
    /^nihongo$/,
    ({ positional: [name = '', ...others] }) =>
      others.length > 0 ? `${name} (${others.join(', ')})` : name,
  ],
  [/^death date and age$/, lifespan],
  [/^respell$/, ({ positional }) => positional.join('-')],
  [/^(hlist|ubl|unbulleted list|vunblist)$/, ({ positional }) => positional.join(', ')],
  [/^(quote|blockquote|cquote)$/, (call) => `<blockquote>${citation(call)}</blockquote>`],
  [/^(!|pipe)$/, () => '&#124;'],
  [/^=$/, () => '&#61;'],
  [/^(nbsp|spaces?)$/, () => '&nbsp;'],
  [/^(defaultsort|displaytitle|anchor|flagicon)$/, () => ''],
]

/** The wikitext that a well-known template stands for, if it can be had with nothing lost. */
export function knownTemplate(call: TemplateCall, inner: string): string | undefined {
  const writer = writers.find(([names]) => names.test(call.name))?.[1]
  if (writer) return writer(call)
  const values = [...call.positional, ...call.named.values()]
  // The library knows only short templates well, and strips the markup of what is in them.
  if (inner.length > 300 || /[<\n]|''/.test(inner)) return undefined
  const { text, isKnown } = askLibrary(inner)
  if (values.length === 0) return isKnown ? text : undefined
  const isDate = /date|^dts$|^as of$/.test(call.name)
  const isOptional = (one: string): boolean =>
    isDate ? one.length <= 3 : /^[a-z]{1,3}(-\w+)?$/i.test(one) && values.length > 1
  return text &&
    !text.includes('{{') &&
    values.every((one) => text.includes(one) || isOptional(one))
    ? text
    : undefined
}

function askLibrary(inner: string): { text: string; isKnown: boolean } {
  let isKnown = true
  const templateFallbackFn = (): string => {
    isKnown = false
    return ''
  }
  try {
    const text = wtf(`{{${inner}}}`, { templateFallbackFn }).text().trim()
    return { text, isKnown }
  } catch {
    return { text: '', isKnown: false }
  }
}
