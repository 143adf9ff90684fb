const listeners = new Set<() => void>()
let isWatching = false

export function announceLocation(): void {
  for (const listener of listeners) listener()
}

/** A router may change the address while React commits, when no update can be scheduled. */
const announceSoon = (): void => queueMicrotask(announceLocation)

function watch(): void {
  isWatching = true
  addEventListener('popstate', announceLocation)
  const { navigation } = globalThis as { navigation?: EventTarget }
  navigation?.addEventListener('currententrychange', announceSoon)
  if (navigation) return
  // Without the Navigation API, nothing tells of a router's calls.
  for (const name of ['pushState', 'replaceState'] as const) {
    const original = history[name].bind(history)
    history[name] = (...entry) => {
      original(...entry)
      announceSoon()
    }
  }
}

/** Hears every change of the address, whoever makes it. */
export function subscribeToLocation(listener: () => void): () => void {
  if (!isWatching) watch()
  listeners.add(listener)
  return () => void listeners.delete(listener)
}
