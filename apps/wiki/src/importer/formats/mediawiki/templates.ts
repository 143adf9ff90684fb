import { escapeUTF8 } from 'entities'
import { blockHtml } from './blocks.ts'
import type { Draft } from './draft.ts'
import { inlineHtml } from './inline.ts'
import { knownTemplate } from './known-templates.ts'
import { readCall, type TemplateCall } from './template-call.ts'

const footnote = /^(sfn[pm]?|efn(-\w+)?|refn|rp|#tag)$/

/**
 * The HTML for what stands between `{{` and `}}`. Templates are not run: one that is not well known
 * shows its arguments, in a box if it stands alone on its lines.
 */
export function template(inner: string, standsAlone: boolean, draft: Draft): string {
  const call = readCall(inner)
  const { label, name, positional, named } = call
  const values = [...positional, ...named.values()]
  if (/^(full)?pagename$/.test(name)) return escapeUTF8(draft.title)
  if (isMaintenanceTag(call)) return ''
  if (footnote.test(name)) {
    const pages = [...named].flatMap(([key, value]) => (/^(name|group)$/.test(key) ? [] : value))
    return draft.note(
      inlineHtml([...positional.slice(name === '#tag' ? 1 : 0), ...pages].join(', ')),
    )
  }
  const known = knownTemplate(call, inner)
  if (known !== undefined) return inlineHtml(known)

  if (values.length === 0) return standsAlone ? '' : inlineHtml(label)
  if (standsAlone || (named.size > 2 && inner.includes('\n'))) return box(call)
  const [only = ''] = values
  if (values.length === 1 && named.size === 0) return valueHtml(only)
  // Bare, the arguments could be read as one number or phrase.
  const pairs = [...named].map(([key, value]) => `${key} = ${value}`)
  return `[${inlineHtml(label)}: ${[...positional, ...pairs].map(valueHtml).join(', ')}]`
}

/** Such as `{{citation needed|date=May 2015}}`, which speaks to editors. */
function isMaintenanceTag({ positional, named }: TemplateCall): boolean {
  const isRemark = (key: string): boolean => /^(date|reason|bot)$/.test(key)
  const isDated = /^\p{L}+ \d{4}$/u.test(named.get('date') ?? '')
  return isDated && positional.length === 0 && [...named.keys()].every(isRemark)
}

const valueHtml = (value: string): string =>
  /\n|^\* /.test(value) ? blockHtml(value.replace(/^ +/gm, '')) : inlineHtml(value)

function box({ label, positional, named }: TemplateCall): string {
  const name = inlineHtml(label)
  const loose = positional.map(valueHtml)
  if (named.size === 0) return `<aside>${name}: ${loose.join(', ')}</aside>`
  const rows = [
    ...loose.map((value) => `<tr><td colspan="2">${value}</td></tr>`),
    ...[...named].map(
      ([key, value]) =>
        `<tr><th>${inlineHtml(key.replaceAll('_', ' '))}</th><td>${valueHtml(value)}</td></tr>`,
    ),
  ]
  return `<aside><table><caption>${name}</caption>${rows.join('')}</table></aside>`
}
