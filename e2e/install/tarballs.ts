import { run } from '../support/processes.ts'

let packed

/** Packs once for all the tests of a run. */
export const pack = () =>
  (packed ??= run('npm', ['run', '--silent', 'pack']).then((list) => list.trim().split('\n')))
