import type { ReactNode } from 'react'
import { useSetup } from '../form/context.ts'

export function RemoveButton({ text, onClick }: { text: string; onClick: () => void }): ReactNode {
  const label = useSetup().messages.remove(text)
  return (
    <button type="button" className="qbe-chip" aria-label={label} title={text} onClick={onClick}>
      <bdi>{text}</bdi> <span aria-hidden>×</span>
    </button>
  )
}
