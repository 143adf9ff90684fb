import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { readJsonLines, readLines } from '../common/corpus.ts'
import type { Document } from '../common/fts5.ts'

/** A query, with the grade of each document that was judged relevant to it. */
export interface Question {
  readonly text: string
  readonly grades: ReadonlyMap<number, number>
}

export interface Collection {
  readonly documents: readonly Document[]
  readonly questions: readonly Question[]
}

interface Line {
  id: string | number
  title?: string
  text: string
}

export const collectionsIn = (folder: string): string[] =>
  readdirSync(folder).filter((name) => existsSync(join(folder, name, 'qrels.tsv')))

/** Reads `docs.jsonl`, `queries.jsonl` and `qrels.tsv`. A query with nothing relevant is left out. */
export function readCollection(folder: string): Collection {
  const read = (name: string): Line[] => {
    const file = join(folder, name)
    return readJsonLines(existsSync(file) ? file : `${file}.gz`)
  }
  const lines = read('docs.jsonl')
  const numbers = new Map(lines.map(({ id }, at) => [String(id), at + 1]))
  const judged = new Map<string, Map<number, number>>()
  for (const [at, line] of readLines(join(folder, 'qrels.tsv')).entries()) {
    const [query = '', document = '', grade] = line.split('\t')
    if (!(Number(grade) > 0)) continue
    // A relevant document that the collection lacks still counts in the ideal ranking.
    const number = numbers.get(document) ?? -at
    judged.set(query, (judged.get(query) ?? new Map<number, number>()).set(number, Number(grade)))
  }
  return {
    documents: lines.map(({ title = '', text }, at) => ({ id: at + 1, title, body: text })),
    questions: read('queries.jsonl').flatMap(({ id, text }) => {
      const grades = judged.get(String(id))
      return grades ? { text, grades } : []
    }),
  }
}

/** Normalised discounted cumulative gain of the first so many hits, with the grade as the gain. */
export function ndcg(hits: readonly number[], { grades }: Question, depth: number): number {
  const gain = (ranked: number[]): number =>
    ranked.slice(0, depth).reduce((sum, grade, at) => sum + grade / Math.log2(at + 2), 0)
  const ideal = [...grades.values()].sort((a, b) => b - a)
  return gain(hits.map((id) => grades.get(id) ?? 0)) / gain(ideal)
}

const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []

/** The questions of which some word occurs in some document. */
export function answerable({ documents, questions }: Collection): Set<Question> {
  const known = new Set(documents.flatMap(({ title, body }) => wordsOf(`${title} ${body}`)))
  return new Set(questions.filter(({ text }) => wordsOf(text).some((word) => known.has(word))))
}
