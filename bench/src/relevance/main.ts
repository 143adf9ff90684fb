import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { choose } from '../common/choose.ts'
import { readCorpus, type Article } from '../common/corpus.ts'
import { withPostgres } from '../common/postgres.ts'
import { collectionsIn } from './collection.ts'
import { ENGINES, type EngineName } from './engines.ts'
import { exactTitles, halfTyped, misspelt, typoAndHalfTyped, withTypos } from './look-ups.ts'
import { measureCollections, measureLookUps, type LookUpSet } from './measures.ts'
import { readSampleWiki } from './sample-wiki.ts'
import { printHead } from './table.ts'

const { values: options } = parseArgs({
  options: {
    collections: { type: 'string' },
    corpus: { type: 'string' },
    misspellings: { type: 'string' },
    /** Names of collections, `corpus` and `sample`. */
    only: { type: 'string', multiple: true },
    engines: {
      type: 'string',
      multiple: true,
      default: ['textSearch,Meilisearch,FTS5,MiniSearch'],
    },
    /** Looks up every nth title alone, for a quick run. */
    every: { type: 'string', default: '1' },
    misses: { type: 'boolean', default: false },
  },
})
const { collections: folder = '', corpus, misspellings } = options
const every = Number(options.every)
if (!Number.isInteger(every) || every < 1) throw new Error('--every is a whole number above 0.')
if (misspellings && !corpus) throw new Error('--misspellings needs --corpus.')

const collections = folder ? collectionsIn(folder) : []
if (folder && collections.length === 0) throw new Error(`No folder in ${folder} has a qrels.tsv.`)
const parts = choose('--only', options.only, [
  ...collections,
  ...(corpus ? ['corpus'] : []),
  'sample',
])
const engines = choose('--engines', options.engines, Object.keys(ENGINES) as EngineName[])

const titlesOf = (pages: readonly Article[]): string[] => pages.map(({ title }) => title)
const thinned = <Item>(items: Item[]): Item[] => items.filter((_, at) => at % every === 0)

function corpusSets(titles: readonly string[]): LookUpSet[] {
  const listed = misspellings ? misspelt(titles, misspellings) : []
  return [
    { measure: 'First hit, exact title', lookUps: thinned(exactTitles(titles)), target: 99 },
    { measure: 'One typo', lookUps: thinned(withTypos(titles)), target: 90 },
    { measure: 'Last word cut to four letters', lookUps: thinned(halfTyped(titles)), target: 90 },
    {
      measure: 'A typo and a cut last word',
      lookUps: thinned(typoAndHalfTyped(titles)),
      target: 88,
    },
    { measure: 'A listed misspelling', lookUps: listed, target: 80 },
  ].filter(({ lookUps }) => lookUps.length > 0)
}

await withPostgres(undefined, async (pool) => {
  const run = { pool, engines, showsMisses: options.misses }
  printHead(engines)
  const folders = collections.filter((name) => parts.includes(name)).map((n) => join(folder, n))
  if (folders.length > 0) await measureCollections(run, folders)
  if (corpus && parts.includes('corpus')) {
    const articles = readCorpus(corpus)
    await measureLookUps(run, articles, corpusSets(titlesOf(articles)))
  }
  if (parts.includes('sample')) {
    const pages = await readSampleWiki()
    const lookUps = thinned(exactTitles(titlesOf(pages)))
    await measureLookUps(run, pages, [{ measure: 'Sample wiki, exact title', lookUps, target: 99 }])
  }
})
