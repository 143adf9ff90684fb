import type { FieldDescription } from '@qbe-kit/core'
import { CheckboxesControl } from './checkboxes.tsx'
import { DatePresets } from './date-presets.tsx'
import { RangeControl } from './range.tsx'
import { SelectControl } from './select.tsx'
import { TagsControl } from './tags.tsx'
import type { Choice } from './types.ts'
import { ValueControl } from './value.tsx'

export const BUILT_IN_KINDS: RegExp =
  /^(search|text|(number|date)(-range)?|select|boolean|tags|path|reference)$/

/** The control that needs no server. A kind that nobody supplies gets one by its capabilities. */
export function plainControl({ control, list, range, options, type }: FieldDescription): Choice {
  const isKnown = BUILT_IN_KINDS.test(control)
  if (isKnown ? /tags|reference/.test(control) : list) {
    return [options ? CheckboxesControl : TagsControl, 'list']
  }
  if (range && (control.endsWith('-range') || !(isKnown || options || type === 'text'))) {
    return [RangeControl, 'range', control === 'date-range' ? DatePresets : undefined]
  }
  return [options || type === 'boolean' ? SelectControl : ValueControl, 'one']
}
