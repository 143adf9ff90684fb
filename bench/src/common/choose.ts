/** The names that a flag gave, repeated or with commas between; without the flag, all of them. */
export function choose<Name extends string>(
  flag: string,
  given: readonly string[] | undefined,
  known: readonly Name[],
): Name[] {
  const names = given?.flatMap((list) => list.split(',')) ?? [...known]
  const unknown = names.find((name) => !known.includes(name as Name))
  if (unknown !== undefined) throw new Error(`${flag} takes ${known.join(', ')}; got ${unknown}.`)
  return names as Name[]
}
