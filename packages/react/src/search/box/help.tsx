import type { FieldDescription } from '@qbe-kit/core'
import { useState, type ReactNode } from 'react'
import { useSetup } from '../../form/context.ts'
import { isDated, isNumeric } from '../../text/form-messages.ts'
import type { SyntaxTopic } from '../../text/search-messages.ts'
import { useSearchMessages } from '../context.ts'

/** The examples name this registry's fields, and leave out what it has no field for. */
function examplesOf(all: readonly FieldDescription[]): Record<SyntaxTopic, string | undefined> {
  const fields = all.filter(({ control, fields }) => control !== 'search' && !fields)
  const listed =
    fields.find(({ options, list }) => options ?? list) ??
    fields.find(({ type }) => type === 'text')
  const [a = 'a', b = 'b'] =
    listed?.options?.map(({ value }) => String(value)).filter((one) => !/\s/.test(one)) ?? []
  const ranges = fields.filter(({ range }) => range)
  const ranged = ranges.find(isNumeric) ?? ranges.find(isDated)
  const [low, high] = ranged && isDated(ranged) ? ['2020-01-01', 'today'] : [10, 50]
  const optional = fields.find(({ missing }) => missing)
  const sorted = ranged?.order ? ranged : fields.find(({ order }) => order === 'value')
  return {
    phrase: '"a b"',
    without: '-a',
    either: 'a OR b',
    filter: listed && `${listed.name}:${a}`,
    list: listed && `${listed.name}:${a},${b}`,
    exclude: listed && `-${listed.name}:${a}`,
    compare: ranged && `${ranged.name}:>${low}`,
    range: ranged && `${ranged.name}:${low}..${high}`,
    has: optional && `has:${optional.name}`,
    sort: sorted && `sort:-${sorted.name}`,
  }
}

export function Help(): ReactNode {
  const { id, fields } = useSetup()
  const messages = useSearchMessages()
  const [isOpen, setOpen] = useState(false)
  const examples = Object.entries(examplesOf(fields)).filter(([, example]) => example)
  const names = fields.filter(({ control }) => control !== 'search').map(({ name }) => `${name}:`)
  return (
    <div
      className="qbe-help"
      onKeyDown={({ key }) => key === 'Escape' && setOpen(false)}
      onBlur={({ currentTarget, relatedTarget }) =>
        setOpen(isOpen && currentTarget.contains(relatedTarget))
      }
    >
      <button
        type="button"
        className="qbe-help-button"
        aria-label={messages.searchHelp}
        aria-expanded={isOpen}
        aria-controls={`${id}help`}
        title={messages.searchHelp}
        onClick={({ currentTarget }) => {
          // Safari does not focus a button that is clicked.
          currentTarget.focus()
          setOpen(!isOpen)
        }}
      >
        ?
      </button>
      {isOpen && (
        <div className="qbe-syntax" id={`${id}help`} tabIndex={-1}>
          <dl>
            {examples.map(([topic, example]) => (
              <div key={topic}>
                <dt>
                  <code dir="ltr">{example}</code>
                </dt>
                <dd>
                  <bdi>{messages.syntax(topic as SyntaxTopic)}</bdi>
                </dd>
              </div>
            ))}
          </dl>
          <p>
            <code dir="ltr">{names.join(' ')}</code>
          </p>
        </div>
      )}
    </div>
  )
}
