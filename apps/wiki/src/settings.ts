import { resolve } from 'node:path'
import { defaultDataDir } from './locations.ts'

type Environment = Record<string, string | undefined>

/** Where the wiki is kept: on the server at `url`, or else in an embedded one under `dataDir`. */
export interface Storage {
  url: string | undefined
  dataDir: string
}

export interface Address {
  host: string
  port: number
}

/** npm runs scripts in the project's root, and says here where the user really was. */
export function callersDirectory(env: Environment = process.env): string {
  return env.INIT_CWD ?? process.cwd()
}

export function storageSettings(env: Environment = process.env): Storage {
  const url = env.DATABASE_URL?.trim() || undefined
  if (url && !/^postgres(ql)?:\/\//i.test(url)) {
    throw new Error('DATABASE_URL must look like postgres://user:password@host:5432/database.')
  }
  return { url, dataDir: resolve(callersDirectory(env), env.WIKI_DATA_DIR || defaultDataDir) }
}

export function addressSettings(env: Environment = process.env): Address {
  const port = env.PORT?.trim() || '3000'
  if (!/^\d+$/.test(port) || Number(port) > 65_535) {
    throw new Error(`PORT must be a number from 0 to 65535, but is ${JSON.stringify(port)}.`)
  }
  return { host: env.HOST?.trim() || '127.0.0.1', port: Number(port) }
}
