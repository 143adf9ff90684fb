import { createWriteStream } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { createGzip } from 'node:zlib'

/** About 2 kB of made-up words, the same for the same page, drawn mostly from a small vocabulary. */
function paragraphs(page: number): string[] {
  let state = page + 1
  const word = (): string => {
    state = (state * 48_271) % 2_147_483_647
    return `w${Math.floor(20_000 * (state / 2_147_483_647) ** 4).toString(36)}`
  }
  return Array.from({ length: 6 }, () => `${Array.from({ length: 80 }, word).join(' ')}.`)
}

function* jsonLines(pages: number): Generator<string> {
  for (let page = 0; page < pages; page++) {
    const record = {
      title: `Page ${page}`,
      text: paragraphs(page).join('\n\n'),
      keywords: [`Group ${page % 100}`],
      modified: '2024-03-25',
    }
    yield `${JSON.stringify(record)}\n`
  }
}

function* mediaWiki(pages: number): Generator<string> {
  yield '<mediawiki version="0.11">\n'
  for (let page = 0; page < pages; page++) {
    const sections = paragraphs(page).map((text, at) => `== Part ${at} ==\n[[Page ${at}]] ${text}`)
    const text = `${sections.join('\n\n')}\n[[Category:Group ${page % 100}]]`
    const revision = `<timestamp>2024-03-25T00:00:00Z</timestamp><text>${text}</text>`
    yield `<page><title>Page ${page}</title><ns>0</ns><revision>${revision}</revision></page>\n`
  }
  yield '</mediawiki>\n'
}

/** Writers of a wiki of any size, by the file's extension. */
export const formats: Record<string, (file: string, pages: number) => Promise<void>> = {
  jsonl: (file, pages) => pipeline(jsonLines(pages), createWriteStream(file)),
  'xml.gz': (file, pages) => pipeline(mediaWiki(pages), createGzip(), createWriteStream(file)),
}
