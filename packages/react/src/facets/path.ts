/** `/a/b` gives `/a` and `/a/b`: each part with the path that ends in it. */
export function trailOf(path: string, delimiter: string): { name: string; path: string }[] {
  const parts = path.split(delimiter)
  return parts
    .map((name, at) => ({ name, path: parts.slice(0, at + 1).join(delimiter) }))
    .filter(({ name }) => name !== '')
}

export function isChildOf(path: string, parent: string, delimiter: string): boolean {
  const depthOf = (text: string): number => trailOf(text, delimiter).length
  return depthOf(path) === depthOf(parent) + 1
}
