import { existsSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'

/** Options for Playwright's `chromium.launch`. */
export interface BrowserLaunch {
  executablePath: string
  args: string[]
  env: Record<string, string>
}

const args = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

const commands = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser']

/**
 * Finds a Chromium without downloading one: `BROWSER_PATH`, then Playwright's own, then Chrome or
 * Chromium on `PATH`, then the Linux x64 build inside `@sparticuz/chromium`.
 *
 * @example
 * const browser = await chromium.launch(await findBrowser())
 */
export async function findBrowser(): Promise<BrowserLaunch> {
  const installed = named() ?? (await fromPlaywright()) ?? onPath()
  if (!installed) return unpacked()
  return { executablePath: installed, args: [...args], env: environment() }
}

function named(): string | undefined {
  const path = process.env.BROWSER_PATH
  if (!path) return undefined
  if (!existsSync(path)) throw new Error(`BROWSER_PATH names ${path}, which does not exist.`)
  return path
}

async function fromPlaywright(): Promise<string | undefined> {
  const { chromium } = await import('@playwright/test')
  return [chromium.executablePath()].find((path) => existsSync(path))
}

function onPath(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return commands
    .flatMap((command) => folders.map((folder) => join(folder, command)))
    .concat('/Applications/Google Chrome.app/Contents/MacOS/Google Chrome')
    .find((path) => existsSync(path))
}

async function unpacked(): Promise<BrowserLaunch> {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No browser found. Run `npx playwright install chromium`, or set BROWSER_PATH.')
  }
  // The package unpacks its own nss, nspr and expat only when it believes it is on Lambda.
  process.env.AWS_EXECUTION_ENV = 'AWS_Lambda_nodejs20.x'
  process.env.FONTCONFIG_PATH ??= join(tmpdir(), 'fonts')
  const { default: chromium } = await import('@sparticuz/chromium')
  const executablePath = await chromium.executablePath()
  return { executablePath, args: [...args], env: environment() }
}

function environment(): Record<string, string> {
  return Object.fromEntries(
    Object.entries(process.env).filter(
      (entry): entry is [string, string] => entry[1] !== undefined,
    ),
  )
}
