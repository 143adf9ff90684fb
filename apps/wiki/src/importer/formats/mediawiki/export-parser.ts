import { SaxesParser, type SaxesTagPlain } from 'saxes'
import { parseDate } from '../../parse-date.ts'
import { InputError } from '../../source.ts'

export interface Revision {
  id: number
  timestamp?: string
  author?: string
  model?: string
  /** Absent if the text was deleted, or the export holds only metadata. */
  text?: string
}

export interface ExportedPage {
  line: number
  title?: string
  /** Absent before schema 0.6. */
  namespace?: number
  isRedirect: boolean
  /** Absent before schema 0.6, where only the text names it. */
  redirectTarget?: string | undefined
  newest?: Revision
}

/** Takes a MediaWiki export piece by piece, holding only the newest revision of the page in hand. */
export class ExportParser {
  /** The wiki's own names for its namespaces, by number. */
  readonly namespaces = new Map<number, string>()
  /** The wiki's language, if the export says. */
  language: string | undefined

  readonly #xml = new SaxesParser()
  readonly #open: string[] = []
  readonly #finished: ExportedPage[] = []
  #text = ''
  #page: ExportedPage = { line: 1, isRedirect: false }
  #revision: Revision = { id: 0 }

  constructor() {
    this.#xml.on('opentag', (tag) => this.#onOpen(tag))
    this.#xml.on('closetag', (tag) => this.#onClose(tag))
    this.#xml.on('text', (text) => (this.#text += text))
    this.#xml.on('cdata', (text) => (this.#text += text))
    this.#xml.on('error', ({ message }) => {
      // Blank lines before the declaration break the standard, but leave no doubt.
      if (message.includes('XML declaration must be at the start') && !this.#open.length) return
      throw new InputError(`the XML is broken: ${message.replace(/^\d+:\d+: |\.$/g, '')}`)
    })
  }

  /** Gives the pages that this text completes. `null` marks the end of the file. */
  write(text: string | null): ExportedPage[] {
    try {
      this.#xml.write(text)
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.message, this.#xml.line) : error
    }
    return this.#finished.splice(0)
  }

  #onOpen(tag: SaxesTagPlain): void {
    const name = tag.name.replace(/^.*:/, '')
    if (this.#open.length === 0 && name !== 'mediawiki') {
      throw new InputError(`this is not a MediaWiki export: it starts with <${tag.name}>`)
    }
    if (this.#open.length === 0) this.language = tag.attributes['xml:lang']
    this.#open.push(name)
    this.#text = ''
    const path = this.#path()
    if (path === 'page') this.#page = { line: this.#xml.line, isRedirect: false }
    if (path === 'page/revision') this.#revision = { id: 0 }
  }

  #onClose({ attributes }: SaxesTagPlain): void {
    const [text, page, revision] = [this.#text, this.#page, this.#revision]
    switch (this.#path()) {
      case 'siteinfo/namespaces/namespace':
        this.namespaces.set(Number(attributes.key), text.trim())
        break
      case 'page/title':
        page.title = text.trim()
        break
      case 'page/ns':
        page.namespace = toInteger('ns', text)
        break
      case 'page/redirect':
        page.isRedirect = true
        page.redirectTarget = attributes.title
        break
      case 'page/revision/id':
        revision.id = Number(text)
        break
      case 'page/revision/timestamp':
        if (text.trim()) revision.timestamp = parseDate(text)
        break
      case 'page/revision/contributor/username':
      case 'page/revision/contributor/ip':
        revision.author = text
        break
      case 'page/revision/model':
        revision.model = text.trim()
        break
      case 'page/revision/text':
        if (text || !(attributes.deleted || Number(attributes.bytes) > 0)) revision.text = text
        break
      case 'page/revision':
        if (!page.newest || !isOlder(revision, page.newest)) page.newest = revision
        break
      case 'page':
        this.#finished.push(page)
    }
    this.#open.pop()
    this.#text = ''
  }

  #path(): string {
    return this.#open.slice(1).join('/')
  }
}

/** Exports may list revisions in either order, and imported ones have ids out of order. */
function isOlder(one: Revision, other: Revision): boolean {
  const gap = Date.parse(one.timestamp ?? '') - Date.parse(other.timestamp ?? '')
  return (gap || one.id - other.id) < 0
}

function toInteger(element: string, text: string): number {
  if (!/^\s*-?\d+\s*$/.test(text)) throw new InputError(`<${element}> does not hold a number`)
  return Number(text)
}
