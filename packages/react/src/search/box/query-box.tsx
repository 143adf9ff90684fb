import { useEffect, useLayoutEffect, useState, type ReactNode } from 'react'
import { useLatestCallback } from '../../form/use-latest.ts'
import type { ControlProps } from '../../controls/types.ts'
import { useListbox } from '../../controls/use-listbox.tsx'
import { useSetup } from '../../form/context.ts'
import { Input } from '../../parts/elements.tsx'
import { useSearchMessages } from '../context.ts'
import { useSourceContext } from '../source.ts'
import type { Completion } from './complete-name.ts'
import { LineEditor, type Shown } from './editor.ts'
import { readLine } from './line.ts'
import { useCompletions } from './use-completions.ts'

/** The search box as a query line: filters typed in it go to the form, and a list completes them. */
export function QueryBox({ field, value, label, inputProps }: ControlProps): ReactNode {
  const setup = useSetup()
  const source = useSourceContext()
  const messages = useSearchMessages()
  const [last, show] = useState<Shown>()
  const [editor] = useState(() => new LineEditor(field, show))
  const [isOpen, setOpen] = useState(false)
  const shown = last?.text === value ? last : undefined
  const line = shown?.line ?? (typeof value === 'string' ? value : '')
  const { id, form } = inputProps

  const items = useCompletions(line, isOpen ? shown?.caret : undefined, (rest) => ({
    ...editor.searchIn(setup).criteria,
    [field.name]: readLine(setup.model, rest, undefined).text.trim(),
  }))
  const listbox = useListbox({
    id,
    options: items.map((item) => ({ ...item, key: item.insert })),
    name: { 'aria-label': messages.completions },
    onPick: pick,
    onClose: () => setOpen(false),
    wraps: false,
  })

  function edit(typed: string, caret?: number, isSubmit = false): void {
    void editor.edit(setup, source, typed, caret).then((wasLate) => {
      // A form that waits for Enter was sent before these filters were in it.
      if (wasLate && isSubmit && setup.debounce === undefined) setup.submit()
    })
    setOpen(caret !== undefined)
  }
  function pick({ start, end, insert, item }: Completion): void {
    if (item) editor.picked.add(item)
    edit(line.slice(0, start) + insert + line.slice(end), start + insert.length)
  }

  // Only an edit changes the line's meaning: text that came in a URL stays text.
  const finish = useLatestCallback(() => shown && edit(line, undefined, true))
  useEffect(() => {
    const element = document.getElementById(form)
    const listener = (): unknown => finish()
    element?.addEventListener('submit', listener)
    addEventListener('popstate', editor.forget)
    return () => {
      element?.removeEventListener('submit', listener)
      removeEventListener('popstate', editor.forget)
    }
  }, [finish, form, editor])

  // When the line is rewritten, a browser moves the caret to its end.
  const caret = shown?.caret
  useLayoutEffect(() => {
    const input = document.getElementById(id) as HTMLInputElement | null
    if (caret === undefined || input !== document.activeElement) return
    if (input?.selectionEnd !== caret) input?.setSelectionRange(caret, caret)
  }, [id, caret, line])

  const error = shown?.error
  return (
    <>
      <div className="qbe-combobox qbe-query">
        <Input
          {...inputProps}
          {...(error && { 'aria-invalid': true, 'aria-describedby': `${id}-line-error` })}
          type="search"
          {...listbox.attributes}
          autoCapitalize="off"
          spellCheck={false}
          dir={line ? 'auto' : undefined}
          placeholder={messages.placeholder(field) ?? label}
          value={line}
          onChange={({ target, nativeEvent }) => {
            listbox.clearChoice()
            const isPaste = (nativeEvent as InputEvent).inputType === 'insertFromPaste'
            edit(target.value, isPaste ? undefined : (target.selectionEnd ?? undefined))
          }}
          onKeyDown={listbox.takeKey}
          onBlur={() =>
            shown && editor.isTrying && document.hasFocus() ? edit(line) : setOpen(false)
          }
        />
        {listbox.list}
      </div>
      {error && (
        <p className="qbe-error" id={`${id}-line-error`} role="alert">
          {error}
        </p>
      )}
    </>
  )
}
