import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, resolve } from 'node:path'
import { CliError } from './failure.ts'

/** Installed from its repository, the toolkit is one package with an entry for each part. */
export function packagePrefix(): string {
  const { resolve: find } = createRequire(resolve('package.json'))
  const isInstalled = (prefix: string): boolean => {
    try {
      return Boolean(find(`${prefix}core`))
    } catch {
      return false
    }
  }
  return ['@qbe-kit/', 'qbe-kit/'].find(isInstalled) ?? '@qbe-kit/'
}

/** Those of `names` that the project's package.json does not list. */
export function undeclaredPackages(names: readonly string[], folder = '.'): string[] {
  const declared = declaredPackages(join(folder, 'package.json'))
  return names.filter((name) => !(name in declared))
}

function declaredPackages(file: string): object {
  try {
    const manifest = JSON.parse(readFileSync(file, 'utf8')) as Record<string, object | undefined>
    return { ...manifest.dependencies, ...manifest.devDependencies, ...manifest.peerDependencies }
  } catch {
    return {}
  }
}

/** How the project's own modules name one another. */
export function importExtension(): string {
  const config = ['tsconfig.json', 'tsconfig.app.json']
    .filter((file) => existsSync(file))
    .map((file) => readFileSync(file, 'utf8'))
    .join()
  if (/"(allowImportingTs|rewriteRelativeImport)Extensions"\s*:\s*true/.test(config)) return '.ts'
  return /"moduleResolution"\s*:\s*"(bundler|node|node10)"/i.test(config) ? '' : '.js'
}

/** Writes all of the files or, if one exists, none. Returns their paths. */
export function writeNewFiles(folder: string, files: Record<string, string>): string[] {
  const entries = Object.entries(files).map(([name, text]) => [join(folder, name), text] as const)
  const taken = entries.find(([path]) => existsSync(path))
  if (taken) throw new CliError('usage', `${taken[0]} exists. Move it, or name another folder.`)
  mkdirSync(folder, { recursive: true })
  for (const [path, text] of entries) writeFileSync(path, text, { flag: 'wx' })
  return entries.map(([path]) => path)
}
