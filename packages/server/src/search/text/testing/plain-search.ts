// Text search with no SQL and no index, over plain lower-case words and without stems.

const wordsOf = (text) => text.split(' ').filter(Boolean)

/** `query` is ['word', w], ['start', w], ['phrase', ws], ['not', q], ['all', qs] or ['any', qs]. */
export function matches([kind, value], row) {
  const fields = [row.title, row.body]
  if (kind === 'word') return fields.flatMap(wordsOf).includes(value)
  if (kind === 'start') return fields.flatMap(wordsOf).some((word) => word.startsWith(value))
  if (kind === 'phrase') return fields.some((text) => ` ${text} `.includes(` ${value.join(' ')} `))
  if (kind === 'not') return !matches(value, row)
  return value[kind === 'all' ? 'every' : 'some']((member) => matches(member, row))
}

export function typed([kind, value]) {
  if (kind === 'word') return value
  if (kind === 'start') return `${value}*`
  if (kind === 'phrase') return `"${value.join(' ')}"`
  if (kind === 'not') return `NOT (${typed(value)})`
  return `(${value.map(typed).join(kind === 'all' ? ' AND ' : ' OR ')})`
}

/** Each word's part of a row's score: BM25F, as docs/text-search.md gives it. */
export function wordScores(words, row, rows) {
  const rarities = words.map((word) => {
    const having = rows.filter((other) => matches(['word', word], other)).length
    return Math.log(1 + (rows.length - having + 0.5) / (having + 0.5))
  })
  const total = rarities.reduce((sum, rarity) => sum + rarity)
  const [title, body] = [wordsOf(row.title), wordsOf(row.body)]
  const uses = (all, word) => all.filter((each) => each === word).length
  return words.map((word, at) => {
    const inTitle = uses(title, word) / (0.5 + (0.5 * new Set(title).size) / 8)
    const inBody = uses(body, word) / (0.25 + (0.75 * new Set([...title, ...body]).size) / 100)
    const frequency = 4 * inTitle + inBody
    return (
      (rarities[at] / total) * (frequency / (frequency + 1.2) + (0.25 * inTitle) / (inTitle + 1))
    )
  })
}

/** Rows of words with a skewed frequency, the same on every run. */
export function generateRows(count, vocabulary) {
  let state = 7
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647
  const pick = (words, skew) => words[Math.floor(words.length * random() ** skew)]
  // As in real text, a word that has been used is likely to be used again.
  function text(length) {
    const words = []
    while (words.length < length)
      words.push(words.length > 0 && random() < 0.4 ? pick(words, 1) : pick(vocabulary, 2.5))
    return words.join(' ')
  }
  return Array.from({ length: count }, (_, at) => ({
    title: text(2 + Math.floor(random() * 4)),
    body: text(5 + Math.floor(random() * 60)),
    team: at % 50,
  }))
}

export const VOCABULARY = ['ba', 'ke', 'lo', 'mu', 'ri', 'zo'].flatMap((a, _, all) =>
  all.flatMap((b) => all.map((c) => a + b + c)),
)
