import { createWriteStream } from 'node:fs'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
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

function* records(pages: number): Generator<Record<string, string>> {
  for (let page = 0; page < pages; page++) {
    yield {
      title: `Page ${page}`,
      text: paragraphs(page).join('\n\n'),
      keywords: `Group ${page % 100}`,
      modified: '2024-03-25',
    }
  }
}

function* jsonLines(pages: number): Generator<string> {
  for (const record of records(pages)) yield `${JSON.stringify(record)}\n`
}

function* jsonArray(pages: number): Generator<string> {
  let before = '['
  for (const line of jsonLines(pages)) {
    yield before + line
    before = ','
  }
  yield ']'
}

function* csv(pages: number): Generator<string> {
  yield 'title,text,keywords,modified\n'
  for (const record of records(pages)) yield `"${Object.values(record).join('","')}"\n`
}

async function markdown(folder: string, pages: number): Promise<void> {
  for (let page = 0; page < pages; page++) {
    const sections = paragraphs(page).map((text, at) => `## Part ${at}\n\n[[Page ${at}]] ${text}`)
    const group = join(folder, `group-${page % 100}`)
    if (page < 100) await mkdir(group, { recursive: true })
    const text = `---\ntags: [Group ${page % 100}]\n---\n${sections.join('\n\n')}\n`
    await writeFile(join(group, `Page ${page}.md`), text)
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

/** Writers of a wiki of any size, by format. Markdown is written as a folder. */
export const formats: Record<string, (file: string, pages: number) => Promise<void>> = {
  jsonl: (file, pages) => pipeline(jsonLines(pages), createWriteStream(file)),
  json: (file, pages) => pipeline(jsonArray(pages), createWriteStream(file)),
  csv: (file, pages) => pipeline(csv(pages), createWriteStream(file)),
  markdown,
  'xml.gz': (file, pages) => pipeline(mediaWiki(pages), createGzip(), createWriteStream(file)),
}
