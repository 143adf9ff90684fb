import { useLayoutEffect, useRef } from 'react'

/** The value of the last render, for code that runs once a server has answered. */
export function useLatest<Value>(value: Value): { readonly current: Value } {
  const latest = useRef(value)
  useLayoutEffect(() => {
    latest.current = value
  })
  return latest
}
