import { basename } from 'node:path'
import type pg from 'pg'
import type { Article } from '../common/corpus.ts'
import type { Document } from '../common/fts5.ts'
import { answerable, ndcg, readCollection } from './collection.ts'
import { ENGINES, TOP, type EngineName, type Index } from './engines.ts'
import type { LookUp } from './look-ups.ts'
import { printRow, type Scores } from './table.ts'

export interface Run {
  readonly pool: pg.Pool
  readonly engines: readonly EngineName[]
  /** Print each look-up that `textSearch` gets wrong. */
  readonly showsMisses: boolean
}

/** Look-ups of one kind, and the percentage that must give the page as the first hit. */
export interface LookUpSet {
  readonly measure: string
  readonly lookUps: readonly LookUp[]
  readonly target: number
}

const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length

async function withEach(
  { pool, engines }: Run,
  documents: readonly Document[],
  work: (index: Index, engine: EngineName) => Promise<void>,
): Promise<void> {
  for (const engine of engines) {
    const index = await ENGINES[engine](documents, pool)
    await work(index, engine).finally(index.close)
  }
}

export async function measureCollections(run: Run, folders: readonly string[]): Promise<void> {
  const write = (score: number): string => score.toFixed(3)
  const [means, empty]: [Scores, Scores] = [{}, {}]
  for (const folder of folders) {
    const collection = readCollection(folder)
    const needsHits = answerable(collection)
    const scores: Scores = {}
    await withEach(run, collection.documents, async ({ ask }, engine) => {
      const gains: number[] = []
      empty[engine] ??= 0
      for (const question of collection.questions) {
        const hits = await ask(question.text)
        gains.push(ndcg(hits, question, TOP))
        if (hits.length === 0 && needsHits.has(question)) empty[engine]++
      }
      scores[engine] = mean(gains)
      means[engine] = (means[engine] ?? 0) + mean(gains) / folders.length
    })
    printRow(`nDCG@10, ${basename(folder)} (${collection.questions.length})`, scores, write)
  }
  const { FTS5: peer } = means
  const target = peer === undefined ? undefined : { text: 'FTS5', isMet: (n: number) => n >= peer }
  printRow('Mean nDCG@10', means, write, target)
  printRow('Queries with no hits', empty, String, { text: '0', isMet: (count) => count === 0 })
}

export async function measureLookUps(
  run: Run,
  pages: readonly Article[],
  sets: readonly LookUpSet[],
): Promise<void> {
  const documents = pages.map(({ title, text }, at) => ({ id: at + 1, title, body: text }))
  const results = sets.map((set): LookUpSet & { scores: Scores } => ({ ...set, scores: {} }))
  await withEach(run, documents, async ({ lookUp }, engine) => {
    for (const { lookUps, scores } of results) {
      let right = 0
      for (const { typed, title } of lookUps) {
        const [first = 0] = await lookUp(typed)
        const found = pages[first - 1]?.title
        if (found === title) right++
        else if (run.showsMisses && engine === 'textSearch')
          console.error(`"${typed}" gave ${found ?? 'nothing'}, not ${title}`)
      }
      scores[engine] = (right / lookUps.length) * 100
    }
  })
  for (const { measure, lookUps, scores, target } of results) {
    printRow(`${measure} (${lookUps.length})`, scores, (share) => `${share.toFixed(1)}%`, {
      text: `${target}%`,
      isMet: (share) => share >= target,
    })
  }
}
