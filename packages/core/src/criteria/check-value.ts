import type { Path } from '../error.ts'
import { coerce } from '../values/coerce.ts'
import { Refusal } from '../values/refusal.ts'
import { isBlank, type Checker } from './checker.ts'
import type { Checkable, Value } from './tree.ts'

/** One value as a list of one; none when it is blank or refused. */
export function checkValue(checker: Checker, field: Checkable, raw: unknown, path: Path): Value[] {
  if (typeof raw === 'string' && !checker.within('textLength', lengthOf(raw, checker), path))
    return []
  if (isBlank(raw)) return []
  const given = coerce(field.about, raw)
  const spellings = given instanceof Refusal ? given : (field.refine?.(given) ?? [given])
  if (spellings instanceof Refusal) checker.refuse(path, spellings)
  return given instanceof Refusal || spellings instanceof Refusal
    ? []
    : [{ path, given, spellings }]
}

export function checkValues(checker: Checker, field: Checkable, raw: unknown, path: Path): Value[] {
  return checker
    .list(raw, path)
    .flatMap((item, at) => checkValue(checker, field, item, [...path, at]))
}

/** An emoji is one character in two code units, which matters only near the limit. */
function lengthOf(text: string, { limits }: Checker): number {
  const isNear = text.length > limits.textLength && text.length <= limits.textLength * 2
  return isNear ? Array.from(text).length : text.length
}
