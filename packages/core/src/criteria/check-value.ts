import type { Primitive } from '../description.ts'
import type { Path } from '../error.ts'
import { coerce } from '../values/coerce.ts'
import { Refusal } from '../values/refusal.ts'
import { RELATIVE_DATE, resolveDate, resolveDay } from '../values/relative-date.ts'
import { isBlank, type Checker } from './checker.ts'
import type { Checkable, Value } from './tree.ts'

/** One value as a list of one; none when it is blank or refused. */
export function checkValue(checker: Checker, field: Checkable, raw: unknown, path: Path): Value[] {
  if (typeof raw === 'string' && !checker.within('textLength', lengthOf(raw, checker), path))
    return []
  if (isBlank(raw)) return []
  const given = coerce(field.about, raw)
  const absolute = given instanceof Refusal ? given : toAbsolute(checker, field, given)
  const spellings =
    absolute instanceof Refusal ? absolute : (field.refine?.(absolute) ?? [absolute])
  if (!(spellings instanceof Refusal)) return [{ path, given, absolute, spellings } as Value]
  checker.refuse(path, spellings)
  return []
}

function toAbsolute(checker: Checker, { about: { type } }: Checkable, given: Primitive): Primitive {
  if (!/^(date|time)/.test(type) || !RELATIVE_DATE.test(String(given))) return given
  checker.isRelative = true
  return (type === 'date' ? resolveDay : resolveDate)(String(given), checker.timeZone, checker.now)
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
