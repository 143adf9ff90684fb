import { withWiki } from './database/with-wiki.ts'
import { loadSample } from './sample/load-sample.ts'
import { createApp } from './server/app.ts'
import { checkAddress, serveUntil } from './server/listen.ts'
import { addressSettings, storageSettings } from './settings.ts'
import { runCommand } from './terminal/run-command.ts'

await runCommand(async (stopping) => {
  const storage = storageSettings()
  const address = addressSettings()
  await checkAddress(address)
  await withWiki(storage, stopping, async (db) => {
    await loadSample(db, stopping)
    await serveUntil(stopping, address, createApp(db), (url) => {
      console.log(`The wiki is ready at ${url}`)
    })
  })
})
