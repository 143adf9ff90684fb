import type { FieldDescription } from '@qbe-kit/core'
import { plainControl } from '../controls/choose.ts'
import type { Choice } from '../controls/types.ts'
import { FIRST_ROW } from '../draft/draft.ts'
import { HistogramControl } from './histogram.tsx'
import { SuggestControl, SuggestTagsControl } from './suggest.tsx'
import { TreeControl } from './tree.tsx'
import { ValuesControl } from './values.tsx'

/** The control that uses what the server can tell about a field. Alternatives get no facets. */
export function richControl(field: FieldDescription, key: string): Choice | undefined {
  const facet = key.startsWith(`${FIRST_ROW}/`) && field.facet
  if (facet === 'values') return [ValuesControl, 'list']
  if (facet === 'tree') return [TreeControl, 'one']
  const [, shape, aside] = plainControl(field)
  if (facet === 'buckets') return [HistogramControl, 'range', aside]
  if (!field.suggest || field.options) return undefined
  if (shape === 'list') return [SuggestTagsControl, shape]
  return shape === 'one' && /^(text|any)$/.test(field.type) ? [SuggestControl, shape] : undefined
}
