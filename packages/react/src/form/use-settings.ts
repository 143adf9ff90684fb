import { toModel, type FieldDescription, type QbeModel } from '@qbe-kit/core'
import { useMemo, useState } from 'react'
import { BUILT_IN_KINDS, plainControl } from '../controls/choose.ts'
import type { Choice, Control } from '../controls/types.ts'
import { findField, isReference, nameOf } from '../draft/draft.ts'
import type { Names } from '../names/names.ts'
import { FORM_MESSAGES } from '../text/form-messages.ts'
import type { Setup } from './context.ts'
import { browserLocale, browserTimeZone } from './browser.ts'
import type { QbeFormHandle, QbeFormOptions } from './types.ts'
import { useBrowserValue } from './use-browser-value.ts'
import { useShallow } from './identity.ts'

/** Offers a richer control than the plain one. Passed in, so a form alone does not bundle it. */
export type Enhance = (field: FieldDescription, key: string) => Choice | undefined

export type Settings = Omit<Setup, keyof QbeFormHandle | 'store'>

/** A search with more alternatives than this shows them as one chip. */
const MAX_ROWS = 10

export function fieldNamed(fields: readonly FieldDescription[], name: string): FieldDescription {
  const field = findField(fields, name)
  if (field) return field
  const names = fields.map((known) => known.name).join(', ')
  throw new Error(`This form has no field "${name}". It has: ${names}.`)
}

const own = (controls: object | undefined, name: string): Control | undefined =>
  new Map(Object.entries(controls ?? {})).get(name) as Control | undefined

/** A form's options, with their defaults. */
export function useSettings(options: QbeFormOptions, enhance?: Enhance): Settings {
  const { qbe, debounce, timeZone, prefix = '', operators = true, alternatives = true } = options
  const shown = useShallow(options.fields)
  const [names] = useState<Names>({ byField: new Map(), version: 0 })
  const lookup = useShallow(options.lookup)
  const controls = useShallow(options.controls)
  const fieldControls = useShallow(options.fieldControls)
  const components = useShallow(options.components)
  const messages = useShallow(options.messages)
  const locale = useBrowserValue(() => options.locale ?? browserLocale(), options.locale ?? 'en')

  return useMemo(() => {
    const model = toModel(qbe as QbeModel)
    const { fields } = model.describe()
    function controlOf(field: FieldDescription, key: string): Choice {
      const forField = own(fieldControls, nameOf(key))
      if (forField) return [forField, 'any']
      const forKind = own(controls, field.control)
      const plain = plainControl(field)
      if (forKind) return [forKind, BUILT_IN_KINDS.test(field.control) ? plain[1] : 'any']
      return (
        enhance?.(field, key) ?? (lookup && isReference(field) ? [lookup.Control, 'list'] : plain)
      )
    }
    return {
      model,
      fields: shown?.map((name) => fieldNamed(fields, name)) ?? fields,
      names,
      lookup,
      controlOf,
      components: components ?? {},
      shapeOf: (field, key) => controlOf(field, key)[1],
      maxRows: alternatives ? MAX_ROWS : 1,
      messages: {
        ...FORM_MESSAGES,
        // A translation that has one word for both orders keeps it.
        ...(messages?.defaultOrder && { relevance: messages.defaultOrder }),
        ...messages,
      },
      timeZone: timeZone ?? browserTimeZone(model),
      operators,
      debounce,
      locale,
      prefix,
    }
  }, [
    qbe,
    shown,
    names,
    lookup,
    controls,
    fieldControls,
    components,
    messages,
    enhance,
    alternatives,
    operators,
    debounce,
    locale,
    prefix,
    timeZone,
  ])
}
