/** GitHub, MediaWiki and Obsidian each spell a heading's address their own way, but keep its letters. */
const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

export function scrollToAnchor(article: HTMLElement, anchor: string): void {
  const places = [...article.querySelectorAll<HTMLElement>('[data-anchor]')]
  const place =
    places.find(({ dataset }) => dataset.anchor === anchor) ??
    places.find(({ textContent }) => lettersOf(textContent) === lettersOf(anchor))
  place?.scrollIntoView()
}

/** Shows the first passage with most of the marked words, which may be the title. */
export function scrollToMarks(article: HTMLElement): void {
  const passages = new Map<Element | null, { first: Element; words: Set<string> }>()
  for (const mark of article.querySelectorAll('mark')) {
    const block = mark.closest('h1, h2, h3, h4, h5, h6, p, li, tr, dd, dt, pre, div')
    const passage = passages.get(block) ?? { first: mark, words: new Set() }
    // The first letters tell words apart, and not the forms of one word.
    passage.words.add(mark.textContent.toLowerCase().slice(0, 4))
    passages.set(block, passage)
  }
  const [best] = [...passages.values()].sort((one, other) => other.words.size - one.words.size)
  if (best && best.first.getBoundingClientRect().bottom > innerHeight * 0.8) {
    best.first.scrollIntoView({ block: 'center' })
  }
}
