import { sql, type Fragment } from '@qbe-kit/sql'
import {
  identifierOf,
  readIndexes,
  readPartitions,
  titleOf,
  type ExistingIndex,
  type Relation,
} from '../catalog.ts'
import { digest, hasGeneratedName, readMark, writeMark } from '../mark.ts'
import { purposeOf, type Need } from '../needs.ts'
import { probe, servingIndex } from '../signature.ts'
import type { Run } from './run.ts'
import { withPendingList, withoutPendingList } from '../pending-list.ts'

/** An index to have on one table or partition. */
interface Target {
  readonly relation: Relation
  readonly need: Need
  readonly signature: string | undefined
}

/** The index that now meets a need. */
export interface Ensured {
  readonly name: string
  readonly isNew: boolean
  /** Whether `apply` made it, now or earlier. */
  readonly isOwn: boolean
}

/** Undefined, with a warning, if no index can meet the need. */
export async function ensureIndex(
  run: Run,
  relation: Relation,
  need: Need,
): Promise<Ensured | undefined> {
  const { signature, obstacle } = await probe(run.db, relation, 'index', need)
  if (obstacle) {
    run.warn(
      `${purposeOf(need)}: its expression cannot be indexed: ${obstacle.reason}. Searches work without. ${obstacle.fix}`,
    )
    return undefined
  }
  return ensure(run, { relation, need, signature }, await readIndexes(run.db, relation.oid))
}

async function ensure(run: Run, target: Target, indexes: ExistingIndex[]): Promise<Ensured> {
  const { relation, need } = target
  const isPartitioned = relation.kind === 'partitioned table'
  const serving = servingIndex(indexes, need.name, target.signature)
  // REINDEX does not make a partitioned index valid.
  if (serving && (serving.valid || !isPartitioned)) {
    if (!serving.valid) await rebuild(run, target)
    if (hasGeneratedName(serving)) await dropPendingList(run, serving)
    return { name: serving.name, isNew: false, isOwn: readMark(serving) !== undefined }
  }
  const namesake = indexes.find(({ name }) => name === need.name)
  if (namesake) await clearName(run, relation, namesake)
  const isOwn = await (isPartitioned ? buildPartitioned : build)(run, target)
  return { name: need.name, isNew: true, isOwn }
}

/** It is the same index afterwards, so this is not among the changes. */
async function dropPendingList(run: Run, index: ExistingIndex): Promise<void> {
  for (const name of await withPendingList(run.db, index.oid)) {
    const message = `Turning off the pending list of ${name}`
    await run.blockingStep(message, sql`ALTER INDEX ${sql.raw(name)} SET (fastupdate = off)`)
    await run.execute(message, sql`SELECT gin_clean_pending_list(${name}::regclass)`)
  }
}

const nameIn = ({ schema }: Relation, name: string): Fragment => sql.identifier(schema, name)

const describe = ({ relation, need }: Target): string =>
  `index ${need.name} on ${titleOf(relation)} for ${purposeOf(need)}`

export function markIndex(relation: Relation, name: string, claims: Iterable<string>): Fragment {
  return sql`COMMENT ON INDEX ${nameIn(relation, name)} IS ${writeMark(name, claims)}`
}

export function dropIndex(run: Run, relation: Relation, name: string): Promise<void> {
  const message = `Dropping index ${name} on ${titleOf(relation)}`
  return relation.kind === 'partitioned table'
    ? run.blockingChange(message, sql`DROP INDEX ${nameIn(relation, name)}`)
    : run.change(message, sql`DROP INDEX CONCURRENTLY ${nameIn(relation, name)}`)
}

/** Somebody else's index is moved aside, with all that it holds. */
async function clearName(run: Run, relation: Relation, index: ExistingIndex): Promise<void> {
  if (readMark(index)) return dropIndex(run, relation, index.name)
  const aside = `${index.name.slice(0, 46)}_kept_${index.oid}`
  await run.blockingChange(
    `Renaming index ${index.name} on ${titleOf(relation)}`,
    sql`ALTER INDEX ${nameIn(relation, index.name)} RENAME TO ${sql.identifier(aside)}`,
  )
  run.warn(
    `The index ${index.name} was not the one the registry needs, and apply did not make it. It is kept as ${aside}.`,
  )
}

async function build(run: Run, target: Target): Promise<boolean> {
  const { relation, need } = target
  await concurrently(
    run,
    target,
    `Building ${describe(target)}`,
    sql`CREATE INDEX CONCURRENTLY ${sql.identifier(need.name)} ON ${identifierOf(relation)} ${sql.raw(withoutPendingList(need))}`,
  )
  await run.db.execute(markIndex(relation, need.name, need.claims))
  return true
}

function rebuild(run: Run, target: Target): Promise<void> {
  const statement = sql`REINDEX INDEX CONCURRENTLY ${nameIn(target.relation, target.need.name)}`
  return concurrently(run, target, `Rebuilding invalid ${describe(target)}`, statement)
}

/** A concurrent build that fails leaves an invalid index, which can go on refusing writes. */
async function concurrently(
  run: Run,
  { relation, need }: Target,
  message: string,
  statement: Fragment,
): Promise<void> {
  const before = new Set((await readIndexes(run.db, relation.oid)).map(({ oid }) => oid))
  async function dropRemains(): Promise<void> {
    for (const { oid, name, valid } of await readIndexes(run.db, relation.oid)) {
      if (valid || before.has(oid) || !need.name.startsWith(name.replace(/_ccnew\d*$/, '')))
        continue
      await run.db.execute(sql`DROP INDEX CONCURRENTLY ${nameIn(relation, name)}`)
    }
  }
  try {
    await run.change(message, statement)
  } catch (error) {
    // If this fails too, the next run finds the invalid index.
    if (!isNameTaken(error)) await dropRemains().catch(() => undefined)
    throw error
  }
}

/** Then the invalid index of that name is another session's, still being built. */
function isNameTaken(error: unknown): boolean {
  const { code } = ((error as Error | undefined)?.cause ?? {}) as { code?: unknown }
  return code === '42P07' || code === '23505'
}

/**
 * A partitioned table takes no concurrent build, but its partitions do, and the parent's index then
 * only adopts theirs. If it adopts one of the user's, it stays unmarked: dropping it would drop that.
 */
async function buildPartitioned(run: Run, target: Target): Promise<boolean> {
  const { relation, need, signature } = target
  let isOwn = true
  for (const partition of await readPartitions(run.db, relation)) {
    const all = await readIndexes(run.db, partition.oid)
    const unattached = all.filter(({ attached }) => !attached)
    // The parent's index would not adopt a unique one.
    const free = unattached.filter(({ isUnique }) => !isUnique)
    // The attached ones count, so that a share of an index that was moved aside keeps its name.
    const unique = digest([need.name, partition.oid, all.length - unattached.length].join())
    const share = { ...need, name: `${need.name.slice(0, 50)}_${unique}` }
    const made = await ensure(run, { relation: partition, need: share, signature }, free)
    isOwn &&= made.isOwn && free.every((index) => index.signature !== signature || readMark(index))
  }
  await run.blockingChange(
    `Building ${describe(target)}`,
    sql`CREATE INDEX ${sql.identifier(need.name)} ON ${identifierOf(relation)} ${sql.raw(withoutPendingList(need))}`,
    { after: isOwn ? [markIndex(relation, need.name, need.claims)] : [] },
  )
  return isOwn
}
