import { useEffect, type KeyboardEvent } from 'react'
import { focusHit, hitsOf } from './show-results.ts'

const isEditing = (target: unknown): boolean =>
  target instanceof HTMLElement &&
  (target.isContentEditable || target.matches('input,textarea,select'))

/** `/` goes to the search box, the arrows through the hits, and Escape back to the box. */
export function useKeys(
  formId: string,
  boxId: string,
  shortcut: boolean,
): (event: KeyboardEvent) => void {
  useEffect(() => {
    function onKeyDown(event: globalThis.KeyboardEvent): void {
      const box = document.getElementById(boxId)
      const isTaken = event.defaultPrevented || event.ctrlKey || event.metaKey
      if (event.key !== '/' || isTaken || !box || isEditing(event.composedPath()[0])) return
      event.preventDefault()
      box.focus()
    }
    if (shortcut) addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  }, [boxId, shortcut])

  return (event) => {
    const { key, target, altKey, ctrlKey, metaKey, shiftKey } = event
    if (event.defaultPrevented || event.nativeEvent.isComposing) return
    if (altKey || ctrlKey || metaKey || shiftKey) return
    const box = document.getElementById(boxId)
    const hits = hitsOf(formId)
    const at = hits.findIndex((hit) => hit.contains(target as Node))
    const isOnHit = at >= 0 && !isEditing(target)
    if (key === 'ArrowDown' && (isOnHit || target === box) && hits[at + 1]) focusHit(hits[at + 1])
    else if (key === 'ArrowUp' && isOnHit && at > 0) focusHit(hits[at - 1])
    else if ((key === 'ArrowUp' || key === 'Escape') && isOnHit && box) box.focus()
    else return
    event.preventDefault()
  }
}
