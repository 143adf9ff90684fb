import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** A folder for the sample's database, which lasts as long as the run. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'qbe-kit-wiki-'))
  process.env.E2E_WIKI_DIR = folder
  return () => rmSync(folder, { recursive: true, force: true })
}
