import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'
import { locateFiles } from '../importer/files/locate-files.ts'
import { readFiles } from '../importer/files/read-files.ts'

/** A folder of mode 0700 that holds `files` until the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

export const jsonLines = (...records) => records.map((one) => `${JSON.stringify(one)}\n`).join('')

/** An export of these pages, whose wikitext is given by title. */
export function mediaWiki(pages, language) {
  const xml = Object.entries(pages).map(
    ([title, text]) =>
      `<page><title>${title}</title><revision><text><![CDATA[${text}]]></text></revision></page>`,
  )
  return `<mediawiki${language ? ` xml:lang="${language}"` : ''}>${xml.join('')}</mediawiki>`
}

/** Content as one line, such as `ul(li(a) li(b))`. */
export const outline = (content) =>
  content.map((node) => (node.tag ? `${node.tag}(${outline(node.children)})` : node)).join(' ')

/** The stream of findings from a file named `in`. */
export async function findingsOf(content, options) {
  return readFiles(await locateFiles(['in'], folderWith({ in: content })), options)
}

export const findingsIn = async (files) => readFiles(await locateFiles(['.'], folderWith(files)))

async function collect(stream) {
  const findings = []
  for await (const finding of stream) findings.push(finding)
  return findings
}

export const read = async (content, options) => collect(await findingsOf(content, options))

export const readFolder = async (files) => collect(await findingsIn(files))

export const readPages = async (content) => (await read(content)).map((one) => one.page ?? one)

/** Text with so many different words that its tsvector would pass 1 MB. */
export const hugeText = () =>
  Array.from({ length: 130_000 }, (_, index) => `w${index.toString(36)}x`).join(' ')
