/**
 * When the focused element is removed, as a chip or a hit is, the focus moves to the nearest
 * element around it that remains, instead of falling back to the top of the page.
 */
export function keepFocus(root: HTMLElement | null): (() => void) | undefined {
  if (!root) return undefined
  let path: Partial<HTMLElement>[] = []
  const remember = (event: Event): void => void (path = event.composedPath())
  const observer = new MutationObserver(() => {
    if (path[0]?.isConnected !== false || document.activeElement !== document.body) return
    focusArea(path.find((element) => element.isConnected) as HTMLElement | undefined)
  })
  root.addEventListener('focusin', remember)
  observer.observe(root, { childList: true, subtree: true })
  return () => {
    root.removeEventListener('focusin', remember)
    observer.disconnect()
  }
}

/** Focuses an element that is not a control, without scrolling. Tab goes on from there. */
export function focusArea(area: HTMLElement | null | undefined): void {
  if (!area) return
  area.tabIndex = -1
  area.focus({ preventScroll: true })
  area.addEventListener('blur', () => area.removeAttribute('tabindex'), { once: true })
}
