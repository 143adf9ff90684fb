import { useMemo } from 'react'

const ids = new WeakMap<object, number>()
let lastId = 0

/** A number that stands for this object for as long as it lives. */
export function idOf(target: object): number {
  const id = ids.get(target) ?? ++lastId
  ids.set(target, id)
  return id
}

/** Keeps a list's or an object's identity while its members stay the same, so it may be inline. */
export function useShallow<Value extends object | undefined>(value: Value): Value {
  const members = JSON.stringify(
    value &&
      Object.entries(value).map(([key, member]: [string, unknown]) =>
        Object(member) === member ? [key, 0, idOf(member as object)] : [key, member],
      ),
  )
  // eslint-disable-next-line react-hooks/exhaustive-deps -- `members` stands for `value`
  return useMemo(() => value, [members])
}

/** Text that is the same for equal data. JSON alone would refuse a bigint. */
export const contentOf = (value: unknown): string =>
  JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part))
