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
// ESLint uses one core, for about as long as the others together.
await Promise.all([
  runAll('eslint .'),
  runAll(
    'prettier --check --log-level warn .',
    'tsc -p tsconfig.type-tests.json',
    'turbo run build',
  ),
])
await runAll('vitest run', 'playwright test -c e2e --project browser')
