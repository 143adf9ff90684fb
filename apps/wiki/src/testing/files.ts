import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { locateFiles, readFiles } from '../importer/files/read-files.ts'

/** A folder of mode 0700 that holds `files` until the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content)
  return folder
}

export const jsonLines = (...records) => records.map((one) => `${JSON.stringify(one)}\n`).join('')

/** The stream of findings from a file named `in`. */
export async function findingsOf(content) {
  return readFiles(await locateFiles(['in'], folderWith({ in: content })))
}

export async function read(content) {
  const findings = []
  for await (const finding of await findingsOf(content)) findings.push(finding)
  return findings
}

export const readPages = async (content) => (await read(content)).map((one) => one.page ?? one)

/** Text with so many different words that its tsvector would pass 1 MB. */
export const hugeText = () =>
  Array.from({ length: 130_000 }, (_, index) => `w${index.toString(36)}x`).join(' ')
