import { useEffect, useLayoutEffect, useState, useSyncExternalStore } from 'react'
import type { QbeUrl } from './location.ts'

/** Routers differ in how they escape and order parameters. */
function canonical(search: string): string {
  const params = new URLSearchParams(search)
  params.sort()
  return params.toString()
}

/** How far the page is ahead of its router. Routers render in transitions, so this is not state. */
class Lead {
  private url: QbeUrl | undefined
  /** What the router has been sent and has yet to answer, oldest first. */
  private sent: string[] = []
  /** What is to replace the last of those, once the router has got there. */
  private held: string | undefined
  private listener: (() => void) | undefined

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listener = listener
    return () => (this.listener = undefined)
  }

  readonly read = (): string | undefined => this.held ?? this.sent.at(-1)

  readonly navigate: QbeUrl['navigate'] = (search, { replace }) => {
    // A router may drop a push that is overtaken, and then replace the entry before it.
    const isHeld = replace && this.sent.length > 0
    const isThere =
      this.sent.length === 0 && canonical(search) === canonical(this.url?.search ?? '')
    this.held = isHeld ? search : undefined
    if (!isHeld && !isThere) {
      this.sent.push(search)
      this.url?.navigate(search, { replace })
    }
    this.listener?.()
  }

  readonly forget = (): void => {
    this.sent = []
    this.held = undefined
    this.listener?.()
  }

  follow(url: QbeUrl | undefined): void {
    const [before, now] = [this.url, url].map((one) => canonical(one?.search ?? ''))
    this.url = url
    if (now === before) return
    const at = this.sent.findIndex((search) => canonical(search) === now)
    // An address that was not sent from here is a link's, and wins.
    if (at < 0) this.held = undefined
    this.sent = at < 0 ? [] : this.sent.slice(at + 1)
    if (this.held === undefined) this.listener?.()
    else this.navigate(this.held, { replace: true })
  }
}

/** A router as if it answered at once. */
export function useRouter(url: QbeUrl | undefined): QbeUrl | undefined {
  const [lead] = useState(() => new Lead())
  const ahead = useSyncExternalStore(lead.subscribe, lead.read, lead.read)
  useLayoutEffect(() => lead.follow(url))
  useEffect(() => {
    addEventListener('popstate', lead.forget)
    return () => removeEventListener('popstate', lead.forget)
  }, [lead])
  return url && { search: ahead ?? url.search, navigate: lead.navigate }
}
