import { toSegment } from '../importer/page-path.ts'
import type { Tiddler } from './tiddlywiki.ts'

/**
 * The site's table of contents is a tree of tags. A page's path is its shortest way down that tree;
 * a page that the tree does not reach sits under the root.
 */
export function pathsByTitle(tiddlers: Tiddler[]): Map<string, string> {
  const tagged = new Map<string, string[]>()
  for (const { title, tags = [] } of tiddlers)
    for (const tag of tags) tagged.set(tag, [...(tagged.get(tag) ?? []), title])
  const paths = new Map([['TableOfContents', '']])
  // A Map's iterator also visits what is added on the way, which makes this breadth-first.
  for (const [parent, path] of paths) {
    for (const title of tagged.get(parent) ?? [])
      if (!paths.has(title)) paths.set(title, `${path}/${toSegment(title)}`)
  }
  return new Map(tiddlers.map(({ title }) => [title, paths.get(title) || `/${toSegment(title)}`]))
}
