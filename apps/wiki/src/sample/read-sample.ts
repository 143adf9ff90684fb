import { setImmediate } from 'node:timers/promises'
import { toText } from '../content/to-text.ts'
import type { SourcePage } from '../importer/source.ts'
import { pathsByTitle } from './paths.ts'
import { isTextPage, rendererOf } from './render.ts'
import { openTiddlyWiki } from './tiddlywiki.ts'

type SampleFinding = { place: string } & (
  | { page: SourcePage & { text: string } }
  | { skipped: string }
)

const isSystem = (title: string): boolean => title.startsWith('$:/')

/** The pages of tiddlywiki.com. `onProgress` hears the share that is done, from 0 to 1. */
export async function* readSample(
  onProgress: (share: number) => void,
): AsyncGenerator<SampleFinding> {
  const wiki = await openTiddlyWiki()
  const tiddlers = wiki
    .filterTiddlers('[all[tiddlers]!is[system]sort[title]]')
    .flatMap((title) => wiki.getTiddler(title)?.fields ?? [])
    .filter(isTextPage)
  const paths = pathsByTitle(tiddlers)
  const render = rendererOf(wiki)

  for (const [index, { title, tags = [], modified, modifier }] of tiddlers.entries()) {
    // Rendering is synchronous, and Ctrl-C should not have to wait for all of it.
    await setImmediate()
    onProgress((index + 1) / tiddlers.length)
    const { content, externalLinks } = render(title)
    const page = {
      content,
      text: toText(content),
      externalLinks,
      title,
      path: paths.get(title),
      keywords: tags.filter((tag) => !isSystem(tag)),
      author: modifier,
      modified: modified?.toJSON() ?? undefined,
    }
    yield page.text ? { page, place: title } : { skipped: 'no text', place: title }
  }
}
