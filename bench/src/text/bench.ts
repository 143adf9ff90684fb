import type pg from 'pg'
import type { Article } from '../common/corpus.ts'
import { loadFts5 } from '../common/fts5.ts'
import type { Sqlite } from '../common/sqlite.ts'
import { prepareTable } from './data.ts'
import { longRows, sentenceRows, type TextRow } from './rows.ts'

type Size = 'all' | 'tenth' | 'long'

/** The data of one run. Each table is loaded when a measure first asks for it, and gives its name. */
export interface Bench {
  readonly pool: pg.Pool
  readonly url: string
  /** Where loaded data stays. */
  readonly folder: string
  readonly sqlite: Sqlite
  readonly corpus: readonly Article[]
  readonly rows: number
  readonly inPostgres: (size: Size) => Promise<string>
  readonly inSqlite: (size: Size) => Promise<string>
}

export function createBench(
  given: Pick<Bench, 'pool' | 'url' | 'folder' | 'sqlite' | 'corpus' | 'rows'> & { copies: number },
): Bench {
  const { pool, sqlite, corpus, rows, copies } = given
  const tenth = Math.floor(rows / 10)
  // The names hold the sizes, so that kept data of another size is never mistaken for this one.
  const tables: Record<Size, [name: string, rows: () => Iterable<TextRow>]> = {
    all: [`sentences_${rows}`, () => sentenceRows(corpus, rows)],
    tenth: [`sentences_${tenth}`, () => sentenceRows(corpus, tenth)],
    long: [`articles_${copies * corpus.length}`, () => longRows(corpus, copies)],
  }
  return {
    ...given,
    async inPostgres(size) {
      const [name, generate] = tables[size]
      await prepareTable(pool, name, generate())
      return name
    },
    async inSqlite(size) {
      const [name, generate] = tables[size]
      await loadFts5(sqlite, name, generate())
      return name
    },
  }
}
