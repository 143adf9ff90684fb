import { useEffect, useState, type ComponentProps, type KeyboardEvent, type ReactNode } from 'react'

export interface Option {
  /** Tells it from the others, so that an answer which comes late does not move the choice. */
  readonly key: string
  readonly text: string
  readonly hint?: string
}

interface ListboxOptions<One> {
  /** The input's id. */
  readonly id: string | undefined
  /** Empty while the list is closed. */
  readonly options: readonly One[]
  readonly name: Pick<ComponentProps<'ul'>, 'aria-label' | 'aria-labelledby'>
  readonly onPick: (option: One) => void
  readonly onClose: () => void
  /** `false` leaves the arrow to the page after the last option. */
  readonly wraps?: boolean
}

interface Listbox {
  /** Spread these on the input. */
  readonly attributes: ComponentProps<'input'>
  /** Whether the key was the list's. */
  readonly takeKey: (event: KeyboardEvent) => boolean
  /** Call it when the text changes. */
  readonly clearChoice: () => void
  readonly list: ReactNode
}

/** The list of a combobox, as in the ARIA pattern: the focus stays in the input. */
export function useListbox<One extends Option>(given: ListboxOptions<One>): Listbox {
  const { id = '', options, name, onPick, onClose, wraps = true } = given
  const [chosen, choose] = useState<string>()
  if (chosen !== undefined && options.length === 0) choose(undefined)
  const active = options.findIndex(({ key }) => key === chosen)
  const activeId = active < 0 ? undefined : `${id}-option-${active}`
  useEffect(() => {
    const option: Partial<Element> | null = document.getElementById(activeId ?? '')
    option?.scrollIntoView?.({ block: 'nearest' })
  }, [activeId])

  function takeKey(event: KeyboardEvent): boolean {
    const { key, nativeEvent } = event
    const option = options[active]
    const below = options[active + 1] ?? (wraps ? options[0] : undefined)
    if (nativeEvent.isComposing || options.length === 0) return false
    if (key === 'ArrowDown' && below) choose(below.key)
    else if (key === 'ArrowUp') choose((option ? options[active - 1] : options.at(-1))?.key)
    else if (key === 'Enter' && option) onPick(option)
    else if (key === 'Escape') onClose()
    else return false
    event.preventDefault()
    return true
  }

  return {
    attributes: {
      role: 'combobox',
      autoComplete: 'off',
      'aria-autocomplete': 'list',
      'aria-expanded': options.length > 0,
      'aria-controls': `${id}-list`,
      'aria-activedescendant': activeId,
    },
    takeKey,
    clearChoice: () => choose(undefined),
    list: (
      <ul
        {...name}
        className="qbe-menu"
        id={`${id}-list`}
        role="listbox"
        tabIndex={-1}
        hidden={options.length === 0}
        onMouseDown={(event) => event.preventDefault()}
      >
        {options.map((option, at) => (
          <li
            key={option.key}
            id={`${id}-option-${at}`}
            role="option"
            aria-selected={at === active}
            onClick={() => onPick(option)}
          >
            <bdi>{option.text}</bdi> <span className="qbe-tally">{option.hint}</span>
          </li>
        ))}
      </ul>
    ),
  }
}
