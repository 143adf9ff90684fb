import { expect, it, onTestFinished, vi } from 'vitest'
import { Deadline } from './deadline.ts'

it('is cleared on a runtime whose timers are numbers', () => {
  const clear = vi.fn()
  onTestFinished(() => vi.unstubAllGlobals())
  vi.stubGlobal('setTimeout', () => 7).stubGlobal('clearTimeout', clear)
  new Deadline(1000, undefined).clear()
  expect(clear.mock.calls).toEqual([[7]])
})
