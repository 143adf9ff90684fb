import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

/** A TiddlyWiki page. */
export interface Tiddler {
  title: string
  text?: string
  type?: string
  tags?: readonly string[]
  modified?: Date
  modifier?: string
}

interface Widget {
  readonly children: readonly Widget[]
  readonly document: { createElement: (tag: string) => object }
  render: (parent: object, nextSibling: null) => void
}

/** The part of TiddlyWiki's interface that is used here. It ships no types. */
export interface TiddlyWiki {
  filterTiddlers: (filter: string) => string[]
  getTiddler: (title: string) => { fields: Tiddler } | undefined
  parseText: (type: string, text: string) => object
  makeWidget: (parsed: object) => Widget
  renderText: (
    to: string,
    from: string,
    text: string,
    options: { variables: object; parentWidget?: Widget },
  ) => string
}

interface Engine {
  wiki: TiddlyWiki
  boot: { argv: string[]; boot: (done: () => void) => void }
}

/** Opens the wiki of tiddlywiki.com, which ships inside the `tiddlywiki` package with its engine. */
export async function openTiddlyWiki(): Promise<TiddlyWiki> {
  const require = createRequire(import.meta.url)
  const engine = (require('tiddlywiki') as { TiddlyWiki: () => Engine }).TiddlyWiki()
  const root = dirname(require.resolve('tiddlywiki/package.json'))
  engine.boot.argv = [join(root, 'editions', 'tw5.com')]
  await new Promise<void>((resolve) => engine.boot.boot(resolve))
  return engine.wiki
}
