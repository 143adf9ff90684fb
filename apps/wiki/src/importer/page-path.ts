import { InputError, quote } from './source.ts'

/** Browsers resolve these away, so no address could lead to the page. */
const isDots = (segment: string): boolean => segment === '.' || segment === '..'

const segmentsOf = (path: string): string[] => path.split('/').map((segment) => segment.trim())

/** A path with one leading slash and no empty segments. */
export function normalizePath(path: string): string {
  const segments = segmentsOf(path).filter(Boolean)
  if (segments.length === 0) throw new InputError(`the path ${quote(path)} names no page`)
  if (segments.some(isDots)) throw new InputError(`the path ${quote(path)} holds "." or ".."`)
  return `/${segments.join('/')}`
}

/** A title as one segment of a path, with look-alikes for what a segment cannot hold. */
export function toSegment(title: string): string {
  return isDots(title) ? title.replaceAll('.', '․') : title.replaceAll('/', '∕')
}

/** A slash in a title makes a subpage, as in MediaWiki, where that leaves a sound path. */
export function pathFromTitle(title: string): string {
  const segments = segmentsOf(title)
  const isSound = segments.join('/') === title && segments.every((part) => part && !isDots(part))
  return `/${isSound ? title : toSegment(title)}`
}
