import { afterAll, vi } from 'vitest'

// A worker keeps its modules from one test file to the next, so each file undoes what it changed.
afterAll(() => {
  vi.restoreAllMocks()
  vi.unstubAllEnvs()
  vi.useRealTimers()
  // The helpers of the React tests open a database and add hooks as they load.
  if ('document' in globalThis) vi.resetModules()
})
