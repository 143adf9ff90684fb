/** A use of a template, without the arguments that are empty or only set its looks. */
export interface TemplateCall {
  /** As it was typed. */
  label: string
  /** In lower case. */
  name: string
  positional: string[]
  named: Map<string, string>
}

const layoutKey =
  /(^|[ _-])(image|img|logo|size|width|height_px|px|style|class|align|float|colou?r|bgcolou?r|border|alt|upright)\d*$|style$|^(image|archive|access|dead-?url|url-status|col(width|s)|pushpin)|^(df|mf|ref|abbr|adj|lk|sp|disp|sigfig|display|format|nocat|small|state|links?|author-?link\d*)$/
const layoutValue = /^[\d.]+(px|em)$|^[^\n]*\.(jpe?g|png|svg|gif|tiff?|ogg|webm)$/i

/** Reads what stands between `{{` and `}}`. */
export function readCall(inner: string): TemplateCall {
  const [head = '', ...parts] = inner.split('|')
  // A parser function has its first argument after a colon.
  const [, label = '', first] =
    /^([^:]*)(?::(.*))?$/s.exec(head.replace(/^\s*template:/i, '')) ?? []
  const positional = first?.trim() ? [first.trim()] : []
  const named = new Map<string, string>()
  for (const part of parts) {
    const key = /^([^=<[\uFDD1]{0,100})=/.exec(part)?.[1]
    const value = part.slice(key === undefined ? 0 : key.length + 1).trim()
    const name = key?.trim() ?? ''
    if (!value || layoutValue.test(value)) continue
    // `2=` is the second argument, but `1810=` is a year.
    if (/^\d?$/.test(name)) positional.push(value)
    else if (!layoutKey.test(name.toLowerCase())) named.set(name, value)
  }
  const spaced = label.replaceAll('_', ' ').trim()
  return { label: spaced, name: spaced.toLowerCase(), positional, named }
}
