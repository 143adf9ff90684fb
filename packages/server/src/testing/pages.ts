/** Every page of a search, following one kind of cursor from a starting input. */
export async function allPages(
  search,
  input,
  { direction = 'nextCursor', context = undefined } = {},
) {
  const pages = [await search.find(input, context)]
  while (pages.at(-1)[direction] !== null) {
    if (pages.length > 2000) throw new Error('Paging does not end.')
    pages.push(await search.find({ ...input, cursor: pages.at(-1)[direction] }, context))
  }
  return pages
}

export const idsOf = (...pages) => pages.flat().flatMap(({ hits }) => hits.map(({ row }) => row.id))
