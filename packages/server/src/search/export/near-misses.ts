import { nearestName, type Issue, type QbeDescription } from '@qbe-kit/core'

/** What a search page puts in its address beside the search. */
const OF_THE_PAGE = ['cursor', '_page', '_more', '_tz']

/** Foreign parameters are ignored, but a slip for one of ours would silently widen the export. */
export function nearMisses(
  { fields }: QbeDescription,
  params: URLSearchParams,
  prefix = '',
): Issue[] {
  const known = [...fields.map(({ name }) => name), 'sort', 'where']
  for (const [parameter, text] of params) {
    if (!parameter.toLowerCase().startsWith(prefix.toLowerCase()) || text.trim() === '') continue
    const [name = ''] = parameter.slice(prefix.length).split('.')
    if (OF_THE_PAGE.includes(name) || (known.includes(name) && parameter.startsWith(prefix)))
      continue
    // Some libraries write a list as `status[]`, or an operator as `stars[min]`.
    const meant = nearestName(name.replace(/\[.*/s, '').trim(), known)
    if (!meant) continue
    const message = `There is no such parameter. Did you mean ${prefix}${meant}?`
    return [{ path: ['criteria', parameter.slice(0, 60)], code: 'unknown_name', message }]
  }
  return []
}
