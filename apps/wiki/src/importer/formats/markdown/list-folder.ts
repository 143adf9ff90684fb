import { existsSync } from 'node:fs'
import { readdir } from 'node:fs/promises'
import { join, posix } from 'node:path'

export const markdownExtension = /\.(md|markdown|mdx|mdown|mkd)$/i

/** A folder of Markdown, such as a GitHub wiki, a docs site or an Obsidian vault. */
export interface Folder {
  /** The Markdown files, with `/` between folders. */
  files: string[]
  hasFile: (name: string) => boolean
  isGitHubWiki: boolean
}

const keyOf = (name: string): string =>
  posix
    .basename(name)
    .replace(/#.*/, '')
    .replace(/[\s_-]+/g, ' ')
    .normalize()
    .toLowerCase()

export async function listFolder(root: string): Promise<Folder> {
  const files: string[] = []
  await walk(root, '', files)
  const names = new Set(files.map((file) => keyOf(file.replace(markdownExtension, ''))))
  return {
    files,
    hasFile: (name) => names.has(keyOf(name)),
    isGitHubWiki: files.includes('Home.md') && !existsSync(join(root, '.obsidian')),
  }
}

/** Passes over what is hidden, installed packages, and links to folders, which may form a loop. */
async function walk(root: string, folder: string, files: string[]): Promise<void> {
  const entries = await readdir(join(root, folder), { withFileTypes: true })
  for (const entry of entries.sort((one, other) => (one.name < other.name ? -1 : 1))) {
    if (/^\.|^(node_modules|__MACOSX|_Sidebar\.md|_Footer\.md)$/.test(entry.name)) continue
    const path = posix.join(folder, entry.name)
    if (entry.isDirectory()) await walk(root, path, files)
    else if (markdownExtension.test(path) && existsSync(join(root, path))) files.push(path)
  }
}
