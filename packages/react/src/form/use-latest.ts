import { useCallback, useInsertionEffect, useRef } from 'react'

/** The value of the last render, for code that runs once a server has answered. */
export function useLatest<Value>(value: Value): { readonly current: Value } {
  const latest = useRef(value)
  // Before any layout effect, which may read it.
  useInsertionEffect(() => {
    latest.current = value
  })
  return latest
}

/**
 * A function that never changes, and calls the one of the last render. React 19.2's own
 * `useEffectEvent` keeps the first render's inside `memo()` and `forwardRef()`.
 */
export function useLatestCallback<Args extends unknown[], Result>(
  callback: (...args: Args) => Result,
): (...args: Args) => Result {
  const latest = useLatest(callback)
  return useCallback((...args) => latest.current(...args), [latest])
}
