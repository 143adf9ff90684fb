import { install } from './lib/install.js'
import { run } from './lib/run.js'

/** Runs the steps in order. The first failure ends the whole run. */
async function runAll(...steps) {
  for (const step of steps) {
    console.log(`\n> ${step}`)
    await run(step.split(' '))
  }
}

await install()
// ESLint uses one core, and waits for nothing. The browser tests want the machine to themselves.
await Promise.all([
  runAll('eslint .'),
  runAll('oxfmt --check', 'tsc -p tsconfig.type-tests.json', 'turbo run build', 'vitest run'),
])
await runAll('playwright test -c e2e --project browser')
