// The half of `npm run dev` that is restarted whenever a file it imports changes.
import { withWiki } from '../database/with-wiki.ts'
import { createApp } from '../server/app.ts'
import { serveUntil } from '../server/listen.ts'
import { addressSettings, storageSettings } from '../settings.ts'
import { runCommand } from '../terminal/run-command.ts'

await runCommand((stopping) =>
  withWiki(storageSettings(), stopping, (db) =>
    serveUntil(stopping, addressSettings(), createApp(db), () => console.log('The API is up.')),
  ),
)
