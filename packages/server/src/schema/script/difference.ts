import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { isInPlace } from '../apply/setup.ts'
import {
  findRelation,
  identifierOf,
  quoteTable,
  readColumns,
  readIndexes,
  type Existing,
} from '../catalog.ts'
import { hasGeneratedName } from '../mark.ts'
import { probe, servingIndex } from '../signature.ts'
import { dropStatement } from '../words/ddl.ts'
import { readWordsViews } from '../words/state.ts'
import { guarded, type ScriptItem } from './statements.ts'

/** Something that a registry once asked for. `table` is quoted. */
interface Made {
  readonly kind: 'index' | 'column' | 'words'
  readonly name: string
  readonly table: string
}

export interface Difference {
  readonly lacking: readonly ScriptItem[]
  /** The statements that drop what no helper needs any more. */
  readonly drops: readonly string[]
}

const isItem = (made: Made, { name, table }: ScriptItem): boolean =>
  made.name === name && made.table === quoteTable(table ?? '')

function dropsOf(made: readonly Made[], isPlain: boolean): string[] {
  const dropOf = ({ kind, name, table }: Made): string => {
    if (kind === 'words') return dropStatement(name, table).inline()
    const quoted = sql.identifier(name).inline()
    if (kind === 'column')
      return guarded(sql`TRUE`, sql.raw(`ALTER TABLE ${table} DROP COLUMN IF EXISTS ${quoted}`))
    const index = table.replace(/"(?:[^"]|"")+"$/, quoted)
    return isPlain
      ? guarded(sql`TRUE`, sql.raw(`DROP INDEX IF EXISTS ${index}`))
      : `DROP INDEX CONCURRENTLY IF EXISTS ${index}`
  }
  return ['index', 'column', 'words'].flatMap((kind) =>
    made.filter((each) => each.kind === kind).map(dropOf),
  )
}

export async function differenceFromDatabase(
  db: Queryable,
  items: readonly ScriptItem[],
  tables: readonly ScriptItem['table'][],
  isPlain: boolean,
): Promise<Difference> {
  const lacking: ScriptItem[] = []
  for (const item of items) if (!(await isInDatabase(db, item))) lacking.push(item)

  const stale = new Map<string, Made>()
  for (const table of [...tables, ...items.map((item) => item.table)]) {
    const relation = table && (await findRelation(db, table))
    if (!relation) continue
    const indexes = (await readIndexes(db, relation.oid)).filter(({ attached }) => !attached)
    const found: [Made['kind'], Existing[]][] = [
      ['index', indexes],
      ['column', await readColumns(db, relation.oid)],
      ['words', await readWordsViews(db, relation)],
    ]
    for (const [kind, objects] of found) {
      for (const { name } of objects.filter(hasGeneratedName)) {
        if (items.every((item) => item.name !== name))
          stale.set(identifierOf(relation).inline() + name, {
            kind,
            name,
            table: quoteTable(table),
          })
      }
    }
  }
  return { lacking, drops: dropsOf([...stale.values()], isPlain) }
}

async function isInDatabase(
  db: Queryable,
  { kind, name, table, step }: ScriptItem,
): Promise<boolean> {
  if (step?.kind === 'setup') return isInPlace(db, step)
  const relation = table && (await findRelation(db, table))
  if (!relation) return false
  if (kind === 'index' && step) {
    const { signature } = await probe(db, relation, 'index', step)
    return servingIndex(await readIndexes(db, relation.oid), name, signature) !== undefined
  }
  const existing =
    kind === 'words' ? await readWordsViews(db, relation) : await readColumns(db, relation.oid)
  return existing.some((each) => each.name === name)
}

const TABLE = String.raw`(?<table>(?:"(?:[^"]|"")+"\.?)+)`
const NAME = String.raw`(?<name>qbe_\w*_[\da-f]{8})`
/** How the scripts of every release write each thing. A file is all that there is to go by. */
const WRITTEN: readonly [Made['kind'] | 'drop', string][] = [
  ['index', String.raw`CREATE INDEX (?:CONCURRENTLY )?IF NOT EXISTS "${NAME}" ON ${TABLE}`],
  ['column', String.raw`ALTER TABLE ${TABLE} ADD COLUMN IF NOT EXISTS "${NAME}"`],
  ['words', String.raw`app regclass := E?'${TABLE}'[^]*?CREATE OR REPLACE TRIGGER ${NAME} `],
  ['drop', String.raw`DROP (?:COLUMN|INDEX|INDEX CONCURRENTLY) IF EXISTS (?:"[^"]+"\.)?"${NAME}"`],
  ['drop', String.raw`LOCK TABLE [^]*?'${NAME}_data'`],
]

/** `scripts` are in the order in which they ran. */
export function differenceFromScripts(
  scripts: readonly string[],
  items: readonly ScriptItem[],
  isPlain: boolean,
): Difference {
  const whole = scripts.join('\n')
  const text = whole.replace(/^--.*$/gm, '')
  const events = WRITTEN.flatMap(([kind, pattern]) =>
    Array.from(text.matchAll(new RegExp(pattern, 'g')), ({ index, groups = {} }) => ({
      index,
      kind,
      name: groups.name ?? '',
      table: groups.table ?? '',
    })),
  )
  let made: Made[] = []
  for (const { kind, name, table } of events.sort((a, b) => a.index - b.index)) {
    made = made.filter((each) => each.name !== name || (kind !== 'drop' && each.table !== table))
    if (kind !== 'drop') made.push({ kind, name, table })
  }
  return {
    lacking: items.filter((item) =>
      item.kind === 'setup' ? !whole.includes(item.name) : !made.some((each) => isItem(each, item)),
    ),
    drops: dropsOf(
      made.filter((each) => !items.some((item) => isItem(each, item))),
      isPlain,
    ),
  }
}
