import { run } from './run.js'

/** Builds the demo and the packages it uses. Turbo's cache makes this quick when nothing changed. */
export async function buildWiki() {
  console.error('Building…')
  await run(['turbo', 'run', 'build', '--filter=@qbe-kit/wiki'], { quiet: true })
}
