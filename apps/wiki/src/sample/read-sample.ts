import { setImmediate } from 'node:timers/promises'
import type { PlacedFinding } from '../importer/source.ts'
import { pathsByTitle } from './paths.ts'
import { isTextPage, render } from './render.ts'
import { openTiddlyWiki } from './tiddlywiki.ts'

const isSystem = (title: string): boolean => title.startsWith('$:/')

/** The pages of tiddlywiki.com. `onProgress` hears the share that is done, from 0 to 1. */
export async function* readSample(
  onProgress: (share: number) => void,
): AsyncGenerator<PlacedFinding> {
  const wiki = await openTiddlyWiki()
  const tiddlers = wiki
    .filterTiddlers('[all[tiddlers]!is[system]sort[title]]')
    .flatMap((title) => wiki.getTiddler(title)?.fields ?? [])
    .filter(isTextPage)
  const paths = pathsByTitle(tiddlers)

  for (const [index, { title, tags = [], modified, modifier }] of tiddlers.entries()) {
    // Rendering is synchronous, and Ctrl-C should not have to wait for all of it.
    await setImmediate()
    onProgress((index + 1) / tiddlers.length)
    const page = {
      ...render(wiki, title),
      title,
      path: paths.get(title),
      keywords: tags.filter((tag) => !isSystem(tag)),
      author: modifier,
      modified: modified?.toJSON() ?? undefined,
    }
    yield page.text ? { page, place: title } : { skipped: 'no text', place: title }
  }
}
