import type { Queryable } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { canStore, type Relation } from '../catalog.ts'
import { chooseHelper } from './choose-helper.ts'
import { isJson } from './columns.ts'
import { rank, type Control } from './control.ts'
import { findKey, type Key } from './keys.ts'
import { helperNamer } from './names.ts'
import { ReferenceFinder, type ReferenceControl } from './references.ts'
import { planSearchBox, type SearchBox } from './search-box.ts'
import { expressionOf, inspectTable, type Table, type Value } from './table.ts'
import { findTitle, type Title } from './title.ts'

export type Named = (Control | ReferenceControl) & { readonly name: string }

/** A registry to write for a table. */
export interface Draft {
  readonly table: Table
  readonly key: Key
  readonly title: Title | undefined
  readonly box: (SearchBox & { readonly name: string; readonly references: string[] }) | undefined
  /** The most useful first. */
  readonly shown: readonly Named[]
  /** Written as comments. */
  readonly spare: readonly Named[]
  /** The helper that sorts by the title. */
  readonly byTitle: Named | undefined
  readonly defaultOrder: string | [string, true] | undefined
  /** What has no helper, and why. */
  readonly omitted: string[]
}

const MAX_CONTROLS = 12
/** Each one adds an index to another table, and a lookup to every search. */
const MAX_SEARCHED_REFERENCES = 5

/** `db` is one connection that is closed afterwards, since this changes a setting of it. */
export async function draftRegistry(db: Queryable, relation: Relation): Promise<Draft> {
  // The planner overrates a column's recursive profile, and compiles it for longer than it runs.
  await db.execute(sql`SET jit = off`)
  const table = await inspectTable(db, relation)
  const key = await findKey(db, relation, table.columns, table.sample)
  const title = findTitle(table)
  const finder = new ReferenceFinder(db, table)
  const references = await finder.find()
  const omitted = [...table.omitted, ...finder.omitted]
  const isForeign = ({ column, path }: Value): boolean =>
    path.length === 0 && references.some(({ route }) => !route.through && route.own === column)
  const isKey = ({ column, path }: Value): boolean =>
    path.length === 0 && key.columns.join() === column.name
  const values = table.values.filter((value) => !isForeign(value))

  const sorted = title?.values.at(-1)
  const controls = values.flatMap((value) => {
    const control = chooseHelper(table, value, isKey(value))
    const { column, path } = value
    const what = isJson(column) ? 'its values' : column.declared
    if (!control)
      omitted.push(`${[column.name, ...path].join('.')}: no built-in helper suits ${what}`)
    if (!control || !title?.values.includes(value)) return control ? [control] : []
    // The box finds a title already. This helper is what sorts by it.
    return [{ ...control, helper: 'contains', options: {}, kind: 'text', worth: 0 } as const]
  })

  // A row without a name goes by its number, as an invoice does.
  const isOnlyText =
    !values.some((value) => value.isText) && references.some((each) => each.describes)
  const number = table.values.find((value) =>
    isOnlyText
      ? value.column.name === key.columns[0]
      : isKey(value) && /^int[248]$/.test(value.column.type),
  )
  const heading = title?.expression ?? (number && expressionOf(number))
  const planned = await planSearchBox(db, table, title, heading, values)

  const ranked = rank<Control>([...references, ...controls])
  const titleControl = ranked.find(({ value }) => sorted && value === sorted)
  const room = MAX_CONTROLS - Number(Boolean(planned)) - Number(Boolean(titleControl))
  const chosen = ranked.filter(({ worth }) => worth > 0).slice(0, room)
  if (titleControl) chosen.push(titleControl)

  // Columns are named first, so that it is a property or the box that gives way.
  const nameHelper = helperNamer()
  const depth = ({ value }: Control): number => value?.path.length ?? 0
  const names = new Map(
    ranked.toSorted((a, b) => depth(a) - depth(b)).map((each) => [each, nameHelper(each.words)]),
  )
  const named = (control: Control): Named => ({ ...control, name: names.get(control) ?? '' })
  const shown = chosen.map(named)
  const byTitle = titleControl && shown.at(-1)
  const searched = shown.filter((each) => 'route' in each && each.describes)
  const box = planned && {
    ...planned,
    name: nameHelper([...names.values()].includes('text') ? 'search' : 'text'),
    isStored: planned.isStored && canStore(relation),
    references: searched.slice(0, MAX_SEARCHED_REFERENCES).map(({ name }) => name),
  }
  const spare = ranked.filter((control) => !chosen.includes(control)).map(named)
  const defaultOrder = orderOf(shown, byTitle, planned?.prose !== undefined)
  return { table, key, title, box, shown, spare, byTitle, defaultOrder, omitted }
}

/** A catalogue goes by name. Articles and events go newest first. */
function orderOf(
  shown: Named[],
  byTitle: Named | undefined,
  hasProse: boolean,
): Draft['defaultOrder'] {
  const date = shown.find(
    ({ kind, value }) => kind === 'date' && !/birth|updat|modif/.test(value?.words ?? ''),
  )
  const isCatalogue = byTitle && /name/.test(byTitle.value?.words ?? '') && !hasProse
  return date && !isCatalogue ? [date.name, true] : byTitle?.name
}
