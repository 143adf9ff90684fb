import { QbeError } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import { canStore, hasRows, identifierOf, readColumns, titleOf } from '../catalog.ts'
import { writeMark } from '../mark.ts'
import { purposeOf, type Need, type TableNeeds } from '../needs.ts'
import { differs, probe } from '../signature.ts'
import type { Run } from './run.ts'
import { publicationsAgainstColumns, PUBLICATION_FIX } from '../publications.ts'

/** The columns to add. It throws if they cannot or may not be added, and changes nothing. */
export async function planColumns(
  run: Run,
  { relation, columns, indexes }: TableNeeds,
): Promise<Need[]> {
  const existing = await readColumns(run.db, relation.oid)
  const absent: Need[] = []
  for (const need of [...columns]) {
    const column = existing.find(({ name }) => name === need.name)
    const { signature, obstacle } = canStore(relation)
      ? await probe(run.db, relation, 'column', need)
      : {}
    if (!column && obstacle?.isOfTable) {
      run.warn(
        `${purposeOf(need)} cannot be stored, and so cannot be searched: ${obstacle.reason}. ${obstacle.fix}`,
      )
      columns.splice(columns.indexOf(need), 1)
      indexes.splice(
        0,
        Infinity,
        ...indexes.filter(({ helpers }) => helpers.join() !== need.helpers.join()),
      )
      continue
    }
    if (!column && obstacle) {
      throw new QbeError(
        'invalid_definition',
        `The expression of ${purposeOf(need)} cannot be stored: ${obstacle.reason}. Remove stored.`,
      )
    }
    if (!column) absent.push(need)
    else if (differs(column, signature)) {
      throw new QbeError(
        'invalid_definition',
        `The column ${need.name} of ${titleOf(relation)} is not what ${purposeOf(need)} needs. Drop or rename it, and apply again.`,
      )
    }
  }
  if (absent.length === 0) return absent
  const purpose = absent.map(purposeOf).join(', ')
  if (!canStore(relation)) {
    throw new QbeError(
      'invalid_definition',
      `${titleOf(relation)} is a ${relation.kind}, which cannot have a generated column. Remove stored from ${purpose}.`,
    )
  }
  const [publication] = await run.db.query<{ name: string }>(
    publicationsAgainstColumns(sql`${relation.oid}::oid::regclass`),
  )
  if (publication) {
    throw new QbeError(
      'invalid_definition',
      `Storing ${purpose} would fail every UPDATE and DELETE of ${titleOf(relation)}: it has REPLICA IDENTITY FULL, and the publication ${publication.name} leaves out generated columns. ${PUBLICATION_FIX}`,
    )
  }
  if (!run.options.allowRewrite && (await hasRows(run.db, relation))) {
    throw new QbeError(
      'setup_required',
      `Storing ${purpose} rewrites ${titleOf(relation)}, which has rows, and blocks reads and writes until it ends. Allow that with --allow-rewrite, or allowRewrite: true. A textSearch with stored: 'table' needs neither.`,
    )
  }
  return absent
}

/** In one statement, so that the table is rewritten once. */
export async function addColumns(run: Run, needs: TableNeeds, absent: Need[]): Promise<void> {
  const table = identifierOf(needs.relation)
  const additions = absent.map(
    ({ name, definition }) => sql`ADD COLUMN ${sql.identifier(name)} ${sql.raw(definition)}`,
  )
  await run.blockingChange(
    `Storing ${absent.map(purposeOf).join(', ')} in ${titleOf(needs.relation)}`,
    sql`ALTER TABLE ${table} ${sql.list(additions)}`,
    {
      // Rows may have come since the plan was made.
      async before() {
        if (run.options.allowRewrite) return
        await run.db.execute(sql`LOCK TABLE ${table}`)
        await planColumns(run, { ...needs, columns: absent })
      },
      after: absent.map(
        ({ name, claims }) =>
          sql`COMMENT ON COLUMN ${table}.${sql.identifier(name)} IS ${writeMark(name, claims)}`,
      ),
    },
  )
}
