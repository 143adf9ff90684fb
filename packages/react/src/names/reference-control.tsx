import type { FieldDescription, Primitive } from '@qbe-kit/core'
import { useEffect, useState, type ReactNode } from 'react'
import { useLatestCallback } from '../form/use-latest.ts'
import { CheckboxesControl } from '../controls/checkboxes.tsx'
import { TagsControl } from '../controls/tags.tsx'
import { IMMEDIATE, type ControlProps } from '../controls/types.ts'
import { isList, nameOf } from '../draft/draft.ts'
import { useSetup } from '../form/context.ts'
import { usePause } from '../form/use-pause.ts'
import { Input } from '../parts/elements.tsx'
import { fold } from '../text/fold.ts'
import { LOOKUP_MESSAGES } from '../text/form-messages.ts'
import { learnNames } from './names.ts'
import type { Named } from './types.ts'

/** The box finds the rest of a longer list. */
const MAX_LISTED = 200

export function ReferenceControl(props: ControlProps): ReactNode {
  const source = useSetup().lookup?.source
  const hasNames = typeof source === 'function' || source?.[nameOf(props.inputProps.id)]
  return hasNames ? <NamesControl {...props} /> : <TagsControl {...props} />
}

/** Checkboxes for the names that the form's `lookup` has, under a box that narrows them. */
function NamesControl(props: ControlProps): ReactNode {
  const { field, value, onChange, inputProps } = props
  const { messages: given, locale } = useSetup()
  const messages = { ...LOOKUP_MESSAGES, ...given }
  const [text, setText] = useState('')
  const { found, isCurrent, hasFailed } = useFound(nameOf(inputProps.id), field, text.trim())
  const chosen = isList(value) ? value : []
  // Those chosen at the start come first. Later ticks leave a name where it is.
  const [first] = useState(chosen)
  const keys: Primitive[] = found
    .slice(0, MAX_LISTED)
    .map(({ value: key }) => (field.type === 'int' ? Number(key) : String(key)))
  const pinned = chosen.filter((key) => first.includes(key) || !keys.includes(key))
  const countOf = new Map(found.map(({ value: key, count }) => [String(key), count]))
  return (
    <div className="qbe-facet qbe-names">
      <Input
        {...inputProps}
        name={undefined}
        type="text"
        autoComplete="off"
        placeholder={messages.placeholder(field) ?? messages.findName}
        value={text}
        onChange={({ target }) => setText(target.value)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.nativeEvent.isComposing || text === '') return
          event.preventDefault()
          if (!isCurrent || keys[0] === undefined) return
          onChange([...new Set([...chosen, keys[0]])], IMMEDIATE)
          setText('')
        }}
      />
      <CheckboxesControl
        {...props}
        choices={[...new Set([...pinned, ...keys])]}
        after={(key) => (
          <span className="qbe-tally">{countOf.get(String(key))?.toLocaleString(locale)}</span>
        )}
      />
      <p className="qbe-hint" aria-live="polite">
        {isCurrent && keys.length === 0 && (hasFailed ? messages.lookupFailed : messages.noMatch)}
      </p>
    </div>
  )
}

interface Found {
  readonly found: readonly Named[]
  /** Whether it answers this very text. */
  readonly isCurrent: boolean
  readonly hasFailed?: boolean
}

function useFound(name: string, field: FieldDescription, text: string): Found {
  const setup = useSetup()
  const { names, store } = setup
  const lookup = setup.lookup?.source
  const settled = usePause(text)
  const [answer, setAnswer] = useState<{ text: string; found?: readonly Named[] }>()
  const ask = useLatestCallback(async () => {
    if (typeof lookup === 'function') return lookup({ name, text: settled })
  })
  useEffect(() => {
    let isWanted = true
    void ask()
      .catch(() => undefined)
      .then((found) => {
        if (!isWanted) return
        learnNames({ names, store }, field, found ?? [])
        setAnswer({ text: settled, found })
      })
    return () => void (isWanted = false)
  }, [ask, settled, names, store, field])
  if (typeof lookup === 'function') {
    return {
      found: answer?.found ?? [],
      isCurrent: answer?.text === text,
      hasFailed: !answer?.found,
    }
  }
  const found = (lookup?.[name] ?? []).filter(({ label = '' }) => fold(label).includes(fold(text)))
  return { found, isCurrent: true }
}
