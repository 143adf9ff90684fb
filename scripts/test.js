import { install } from './lib/install.js'
import { run } from './lib/run.js'

/** Run in this order; the first failure ends the run. */
const steps = [
  'prettier --check --log-level warn .',
  'eslint .',
  'tsc -p .',
  'tsc -p tsconfig.type-tests.json',
  'turbo run build',
  'vitest run',
  'playwright test -c e2e --project browser',
]

await install()
for (const step of steps) {
  console.log(`\n> ${step}`)
  await run(step.split(' '))
}
