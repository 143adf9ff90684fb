import { useEffect, useState } from 'react'

const PAUSE = 100

/** The value as it was when typing last paused. */
export function usePause<Value>(value: Value): Value {
  const [settled, settle] = useState(value)
  useEffect(() => {
    const timer = setTimeout(() => settle(value), PAUSE)
    return () => clearTimeout(timer)
  }, [value])
  return settled
}
