import type { FieldDescription, Primitive } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { PlacedField } from '../needs.ts'

const SAMPLES: Record<FieldDescription['type'], Primitive> = {
  any: 'sample',
  text: 'sample',
  int: 1,
  bigint: 1,
  numeric: 1,
  float: 1,
  boolean: true,
  date: '2000-01-01',
  timestamp: '2000-01-01',
  timestamptz: '2000-01-01',
  uuid: '00000000-0000-4000-8000-000000000000',
}

/** The helper's condition for a made-up value, unless the helper's own rules refuse that value. */
export function sampleCondition({ qbe, field: { about } }: PlacedField): Fragment | undefined {
  const value = about.fields
    ? { missing: false }
    : (about.options?.[0]?.value ?? SAMPLES[about.type])
  try {
    return qbe.where({ [about.name]: value })
  } catch {
    return undefined
  }
}
