import type { Qbe } from '@qbe-kit/core'
import type { Queryable } from '@qbe-kit/pg'
import { canIndex, readColumns, requireRelation, titleOf, type Relation } from '../catalog.ts'
import type { NamedRegistry } from '../mark.ts'
import { helpersOf, placedFields, readNeeds, wordsNeeds, type PlacedField } from '../needs.ts'
import { checkIndex, checkIndexIsUsable, checkLeftovers } from './check-indexes.ts'
import { checkReference } from './check-reference.ts'
import { checkSql } from './check-sql.ts'
import { checkCasts, checkNestedFacet, checkRanking } from './check-values.ts'
import type { Finding, Problem } from './finding.ts'
import { checkWords, checkLeftoverWords, checkColumn } from './check-storage.ts'

/** What is wrong with one registry's place in the database. */
export interface Examination {
  readonly name: string | undefined
  readonly table: string
  readonly helpers: readonly string[]
  readonly findings: Finding[]
}

/** Changes nothing. */
export async function examine(
  db: Queryable,
  registries: readonly NamedRegistry[],
): Promise<Examination[]> {
  const examinations: Examination[] = []
  const neededIndexes = new Set<number>()
  const neededWords = new Set(registries.flatMap(wordsNeeds).map(({ name }) => name))
  const reporters = new Map<number, [Relation, Finding[]]>()

  for (const registry of registries) {
    const { qbe, name } = registry
    const findings: Finding[] = []
    const indexed = new Set<string>()
    const add = (helper: string | null, problem: Problem | undefined): void => {
      if (problem) findings.push({ helper, ...problem })
    }

    for (const { relation, indexes, words } of await readNeeds(db, [registry])) {
      for (const need of words) {
        for (const problem of await checkWords(db, relation, need))
          add(need.helpers.join(), problem)
      }
      reporters.set(relation.oid, [relation, findings])
      if (!canIndex(relation)) add(null, cannotIndex(relation))
      for (const need of canIndex(relation) ? indexes : []) {
        const { index, problem } = await checkIndex(db, relation, need)
        if (index) neededIndexes.add(index.oid)
        for (const helper of index ? need.helpers : []) indexed.add(helper)
        for (const helper of need.helpers.length > 0 ? helpersOf(need) : [null])
          add(helper, problem)
      }
    }
    const own = await requireRelation(db, qbe.table)
    for (const problem of await checkKey(db, own, qbe)) add(null, problem)
    const fields = placedFields(qbe)
    for (const placed of fields) {
      const { path } = placed
      const isSound = !findings.some(({ helper, level }) => helper === path && level === 'error')
      for (const problem of await checkHelper(db, placed, indexed.has(path) && isSound)) {
        add(path, problem)
      }
    }
    examinations.push({
      name,
      table: titleOf(own),
      helpers: fields.map(({ path }) => path),
      findings,
    })
  }

  for (const [relation, findings] of reporters.values()) {
    for (const problem of await checkLeftovers(db, relation, neededIndexes)) {
      findings.push({ helper: null, ...problem })
    }
    for (const problem of await checkLeftoverWords(db, relation, neededWords)) {
      findings.push({ helper: null, ...problem })
    }
  }
  return examinations
}

async function checkHelper(
  db: Queryable,
  placed: PlacedField,
  hasIndexes: boolean,
): Promise<(Problem | undefined)[]> {
  const relation = await requireRelation(db, placed.qbe.table)
  const reached = await checkReference(db, relation, placed)
  if (reached?.level === 'error') return [reached]
  // A table of words has been checked already, with what is in its way.
  if (placed.field.definition.text?.wordsTable) return [checkNestedFacet(placed)]
  const broken = await checkSql(db, relation, placed)
  return [
    broken,
    reached,
    ...(broken ? [] : await checkColumn(db, relation, placed)),
    await checkCasts(db, relation, placed),
    hasIndexes && !broken ? await checkIndexIsUsable(db, relation, placed) : undefined,
    await checkRanking(db, relation, placed),
    checkNestedFacet(placed),
  ]
}

async function checkKey(db: Queryable, relation: Relation, qbe: Qbe): Promise<Problem[]> {
  const present = (await readColumns(db, relation.oid)).map(({ name }) => name)
  return [...new Set([...qbe.key, ...qbe.leadingColumns])]
    .filter((column) => !present.includes(column))
    .map((column) => ({
      level: 'error',
      code: 'missing_column',
      message: `column "${column}" does not exist`,
      fix: `Correct ${qbe.key.includes(column) ? 'key' : 'leadingColumns'} in the registry.`,
    }))
}

const cannotIndex = (relation: Relation): Problem => ({
  level: 'note',
  code: 'cannot_index',
  message: `${titleOf(relation)} is a ${relation.kind}, which cannot be indexed`,
  fix: 'Index the tables behind it, and check with `qbe explain`.',
})
