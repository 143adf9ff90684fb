import { isNumber } from '../values/coerce.ts'

export function jsonTypeOf(type: string): string {
  return isNumber(type) ? 'number' : type === 'boolean' ? type : 'string'
}

/** `bigint` and `numeric` arrive as text, and must become JSON numbers with every digit. */
export function toJson(value: unknown, type: string): string {
  if (typeof value !== 'string' || !isNumber(type)) return JSON.stringify(value)
  const [, sign, whole, fraction, exponent] =
    /^(?:\+|(-))?0*(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i.exec(value) ?? []
  if (whole === undefined) return JSON.stringify(value)
  return `${sign ?? ''}${whole || '0'}${fraction ? `.${fraction}` : ''}${exponent ?? ''}`
}
