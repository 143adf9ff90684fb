import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { withWiki } from './database/with-wiki.ts'
import { locateFiles, readFiles } from './importer/files/read-files.ts'
import { importPages } from './importer/import-pages.ts'
import { callersDirectory, storageSettings } from './settings.ts'
import { Progress } from './terminal/progress.ts'
import { messageOf, runCommand } from './terminal/run-command.ts'

const usage = `Usage: npm run import -- [--replace] FILE...

Loads MediaWiki XML exports and JSON Lines files (plain, .gz or .bz2) into the wiki.
A page with the same path is updated. With --replace, all other pages are deleted.`

await runCommand(async (signal) => {
  const { help, replace, names } = readArguments()
  if (help) {
    console.log(usage)
    return
  }
  const files = await locateFiles(names, callersDirectory())
  const total = files.reduce((sum, file) => sum + file.bytes, 0)
  const progress = new Progress()
  let read = 0
  const findings = readFiles(files, (bytes) => {
    progress.update('Reading', read / total)
    read += bytes
  })

  const report = await withWiki(storageSettings(), signal, (db) =>
    importPages(db, findings, {
      source: 'files',
      replace,
      signal,
      onIndexing: (share) => progress.update('Indexing', share),
      onNotice(place, message) {
        progress.clear()
        console.log(`${place}: ${message}`)
      },
    })
      .catch((cause: unknown) => {
        throw new Error(`${messageOf(cause)}\nNothing was imported.`, { cause })
      })
      .finally(() => progress.clear()),
  )
  console.log(report.lines().join('\n'))
})

function readArguments(): { help: boolean; replace: boolean; names: string[] } {
  const { values, positionals } = parseArgs({ allowPositionals: true, strict: false })
  const { help, h, replace, ...others } = values
  const [unknown] = Object.keys(others)
  if (help ?? h) return { help: true, replace: false, names: [] }
  if (unknown) throw new Error(`There is no option "${unknown}".\n${usage}`)
  if (typeof replace === 'string') throw new Error(`--replace takes no value.\n${usage}`)
  if (!replace && npmTookReplace()) throw new Error(`Put "--" before --replace.\n${usage}`)
  if (positionals.length === 0) throw new Error(usage)
  return { help: false, replace: replace === true, names: positionals }
}

/** Without the "--", npm takes the option for one of its own, and the next file for its value. */
function npmTookReplace(): boolean {
  const value = process.env.npm_config_replace_registry_host
  return !!value && (value === 'true' || existsSync(resolve(callersDirectory(), value)))
}
