import { access, constants, stat } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import { listFolder } from '../formats/markdown/list-folder.ts'
import type { MarkdownFile } from '../formats/markdown/read-markdown.ts'

export interface InputFile extends MarkdownFile {
  /** As the user would write it. */
  name: string
  path: string
  bytes: number
}

/**
 * Lists the files that the names stand for; for a folder, its Markdown. Checks each at the outset, so
 * that a misspelt last name does not waste a long import.
 */
export async function locateFiles(names: string[], directory: string): Promise<InputFile[]> {
  const files: InputFile[] = []
  for (const name of names) {
    const { isFolder, ...file } = await locate(name, directory)
    if (!isFolder) {
      files.push({ ...file, relativePath: basename(name) })
      continue
    }
    const folder = await listFolder(file.path)
    if (folder.files.length === 0) throw new Error(`${name}: this folder holds no Markdown files`)
    for (const relativePath of folder.files) {
      const inner = await locate(join(name, relativePath), directory)
      if (!inner.isFolder) files.push({ ...inner, relativePath, folder })
    }
  }
  return files
}

async function locate(
  name: string,
  directory: string,
): Promise<Omit<InputFile, 'relativePath'> & { isFolder: boolean }> {
  const path = resolve(directory, name)
  const stats = await access(path, constants.R_OK).then(
    () => stat(path),
    (error: unknown) => {
      const isDenied = (error as NodeJS.ErrnoException).code === 'EACCES'
      throw new Error(`${name}: ${isDenied ? 'permission denied' : 'no such file'}`)
    },
  )
  return { name, path, bytes: stats.size, modified: stats.mtime, isFolder: stats.isDirectory() }
}
