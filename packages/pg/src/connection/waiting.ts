const listenersOf = new WeakMap<AbortSignal, Set<() => void>>()

export const ignore = (): void => undefined

function notify(this: AbortSignal): void {
  for (const listener of listenersOf.get(this) ?? []) listener()
}

/**
 * Returns the function that stops listening. All calls that share a signal share one event
 * listener, since Node warns about more than ten.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (!signal) return ignore
  if (signal.aborted) {
    listener()
    return ignore
  }
  const listeners = listenersOf.get(signal) ?? new Set()
  if (listeners.size === 0) signal.addEventListener('abort', notify)
  listenersOf.set(signal, listeners.add(listener))
  return () => {
    if (listeners.delete(listener) && listeners.size === 0) {
      signal.removeEventListener('abort', notify)
    }
  }
}

/** Whether the promise settles, either way, in that time. */
export function settlesWithin(promise: Promise<unknown>, ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms, false)
    const settled = (): void => {
      clearTimeout(timer)
      resolve(true)
    }
    promise.then(settled, settled)
  })
}
