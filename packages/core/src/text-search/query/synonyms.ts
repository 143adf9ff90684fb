import { normalized, splitWords } from '../words/split.ts'
import { isTerm, type Phrase, type Term, type TextQuery } from './tree.ts'

/** Groups of phrases that find each other. */
export type Synonyms = readonly (readonly Phrase[])[]

export function readSynonyms(groups: readonly (readonly string[])[]): Synonyms {
  return groups.map((group) =>
    group
      .map((phrase) => splitWords(normalized(phrase)).map(({ text }) => text))
      .filter((words) => words.length > 0),
  )
}

/** Gives terms their synonyms. Words are the same when `root` gives the same for them. */
export function withSynonyms(
  query: TextQuery,
  synonyms: Synonyms,
  root: (word: string) => string,
): TextQuery {
  if (synonyms.length === 0) return query
  const keyOf = (phrase: Phrase): string => phrase.map(root).join(' ')
  const others = new Map<string, Phrase[]>()
  for (const group of synonyms) {
    for (const phrase of group) {
      const known = others.get(keyOf(phrase)) ?? []
      others.set(keyOf(phrase), [...known, ...group.filter((other) => other !== phrase)])
    }
  }
  const longest = synonyms.flat().reduce((most, { length }) => Math.max(most, length), 0)

  /** The longest run of loose terms from the start that has synonyms, and how many it takes. */
  function leading(members: readonly TextQuery[]): [TextQuery, number] {
    for (let count = Math.min(longest, members.length); count > 0; count--) {
      const run = members.slice(0, count)
      if (!run.every((member): member is Term => isTerm(member) && !member.isQuoted)) continue
      const alternatives = others.get(keyOf(run.flatMap(({ words }) => words)))
      if (!alternatives) continue
      if (count === 1) return [{ ...(run[0] as Term), alternatives }, 1]
      // Typed apart, the words still find rows that have them apart.
      const terms = alternatives.map((words) => ({ ...(run[0] as Term), words, spellings: [] }))
      return [{ kind: 'any', members: [{ kind: 'all', members: run }, ...terms] }, count]
    }
    const first = members[0] as TextQuery
    return [isTerm(first) ? first : visit(first), 1]
  }

  function visit(node: TextQuery): TextQuery {
    if (isTerm(node)) return leading([node])[0]
    const members: TextQuery[] = []
    for (let at = 0; at < node.members.length;) {
      const [member, taken] = leading(
        node.members.slice(at, node.kind === 'any' ? at + 1 : undefined),
      )
      members.push(member)
      at += taken
    }
    return { ...node, members }
  }

  return visit(query)
}
