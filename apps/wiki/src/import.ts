import { prepareSearch } from './database/prepare-schema.ts'
import { withWiki } from './database/with-wiki.ts'
import { readArguments, usage } from './importer/arguments.ts'
import { locateFiles } from './importer/files/locate-files.ts'
import { readFiles } from './importer/files/read-files.ts'
import { importPages } from './importer/import-pages.ts'
import { callersDirectory, storageSettings } from './settings.ts'
import { Progress } from './terminal/progress.ts'
import { messageOf, runCommand } from './terminal/run-command.ts'

await runCommand(async (signal) => {
  const { help, replace, language, encoding, names } = readArguments()
  if (help) {
    console.log(usage)
    return
  }
  const files = await locateFiles(names, callersDirectory())
  const total = files.reduce((sum, file) => sum + file.bytes, 0)
  const progress = new Progress()
  let read = 0
  const findings = readFiles(files, {
    encoding,
    onBytes(bytes) {
      progress.update('Reading', read / total)
      read += bytes
    },
  })

  await withWiki(storageSettings(), signal, async (db) => {
    const report = await importPages(db, findings, {
      source: 'files',
      replace,
      language,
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
      .finally(() => progress.clear())
    await prepareSearch(db, signal).catch((cause: unknown) => {
      const state = 'The pages are in. The next start will index them in their language.'
      throw new Error(`${messageOf(cause)}\n${state}`, { cause })
    })
    console.log(report.lines().join('\n'))
  })
})
