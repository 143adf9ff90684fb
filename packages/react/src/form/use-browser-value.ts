import { useSyncExternalStore } from 'react'

const never = () => (): void => undefined

/** A value that only the browser knows. The server, and hydration, see `onServer`. */
export function useBrowserValue<Value>(read: () => Value, onServer: Value): Value {
  return useSyncExternalStore(never, read, () => onServer)
}
