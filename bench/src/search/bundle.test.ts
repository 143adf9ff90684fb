import { expect, it, vi } from 'vitest'
import { BUDGETS, gzippedSize } from './bundle.ts'

it.each(Object.entries(BUDGETS))('<%s> with a registry stays under %d kB', async (name, budget) => {
  vi.stubEnv('NODE_ENV', 'production')
  expect(await gzippedSize(name)).toBeLessThan(budget)
})
