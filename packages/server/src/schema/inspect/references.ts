import type { Queryable } from '@qbe-kit/pg'
import { requireRelation, type Relation } from '../catalog.ts'
import { VALUE_TYPES } from './choose-helper.ts'
import type { Column } from './columns.ts'
import type { Control } from './control.ts'
import { linkName } from './link-name.ts'
import { isUniquePair, keysFrom, keysInto, type ForeignKey } from './links.ts'
import { expressionOf, inspectTable, type Table } from './table.ts'
import { findTitle, type Title } from './title.ts'
import { inWords, plural, singular, stemOf } from './words.ts'

interface Through {
  readonly table: Table
  readonly from: Column
  readonly to: Column
}

/** The way from a row to the rows of another table. */
export interface Route {
  readonly own: Column
  readonly through?: Through
  readonly many: boolean
  readonly target: Table
  readonly key: Column
  readonly title: Title | undefined
}

export interface ReferenceControl extends Control {
  readonly route: Route
  /** Whether its names also describe the row, and so belong in the search box. */
  readonly describes: boolean
}

const AUDIT = /(updated|modified|changed|deleted|edited) by|(^| )(updater|editor|tenant)( |$)/
const BOOKKEEPING = /^(id|position|sort order|order|last update)$| (at|on|by|id)$/

export const tableNameOf = ({ schema, name, visible }: Relation): string | string[] =>
  visible ? name : [schema, name]

const columnOf = (table: Table, [name]: readonly string[]): Column | undefined =>
  table.columns.find((column) => column.name === name)

const nameOf = ({ name }: Column, target: Table): string => {
  const stem = stemOf(name)
  return stem ?? (/^id$/i.test(name) ? singular(target.relation.name) : name)
}

function controlOf(words: string, route: Route, worth: number): ReferenceControl {
  const { own, through, many, target, key, title } = route
  const type = VALUE_TYPES[key.type]
  const options = {
    through: through && {
      table: tableNameOf(through.table.relation),
      from: through.from.name,
      to: through.to.name,
    },
    many: through && !many ? false : undefined,
    table: tableNameOf(target.relation),
    key: key.name,
    text: title?.expression ?? `${key.nameSql}::text`,
    type: type && /int|numeric|uuid/.test(type) ? type : undefined,
  }
  const args = [expressionOf({ column: own, path: [] })]
  // Without a name to show, it would be a list of ids.
  const isOfUse = title !== undefined && !AUDIT.test(inWords(words))
  const shared = { words, helper: 'reference', kind: 'reference', args, options, route } as const
  return { ...shared, worth: isOfUse ? worth : 0, describes: worth >= 70 }
}

/** Finds what a table's rows refer to: directly, two steps away, and through link tables. */
export class ReferenceFinder {
  readonly omitted: string[] = []
  readonly #db: Queryable
  readonly #table: Table
  readonly #tables = new Map<string, Table>()

  constructor(db: Queryable, table: Table) {
    this.#db = db
    this.#table = table
  }

  async find(): Promise<ReferenceControl[]> {
    const direct = await this.#direct()
    return [...direct, ...(await this.#twoStepsAway(direct)), ...(await this.#linked())]
  }

  async #open(name: ForeignKey['to']): Promise<Table> {
    const known = this.#tables.get(JSON.stringify(name))
    if (known) return known
    const table = await inspectTable(this.#db, await requireRelation(this.#db, name), true)
    this.#tables.set(JSON.stringify(name), table)
    return table
  }

  /** The routes that leave a table by one column. */
  async #routesFrom(table: Table): Promise<Route[]> {
    const routes: Route[] = []
    for (const foreign of await keysFrom(this.#db, table.relation, table.columns)) {
      const target = await this.#open(foreign.to)
      const [own, key] = [columnOf(table, foreign.columns), columnOf(target, foreign.referenced)]
      if (foreign.columns.length === 1 && own && key) {
        routes.push({ own, many: false, target, key, title: findTitle(target, true) })
      } else if (table === this.#table) {
        this.omitted.push(`${foreign.columns.join(', ')}: a key of several columns needs related()`)
      }
    }
    return routes
  }

  async #direct(): Promise<ReferenceControl[]> {
    return (await this.#routesFrom(this.#table)).map((route) => {
      const { own, target } = route
      const isOwnKind = target.relation.oid === this.#table.relation.oid
      // A short list narrows a search at a glance, unless it is so short as to say little.
      const bySize = target.rows > 100 ? 89 : target.rows > 6 ? 92 : 87
      const worth = isOwnKind ? 62 : bySize
      return controlOf(nameOf(own, target), route, worth)
    })
  }

  async #twoStepsAway(direct: readonly ReferenceControl[]): Promise<ReferenceControl[]> {
    const near = [this.#table, ...direct.map(({ route }) => route.target)]
    const controls: ReferenceControl[] = []
    for (const { route: first, words: step } of direct) {
      if (first.target.relation.oid === this.#table.relation.oid) continue
      for (const second of await this.#routesFrom(first.target)) {
        const isKnown = near.some(({ relation }) => relation.oid === second.target.relation.oid)
        if (isKnown || !second.title || AUDIT.test(inWords(step))) continue
        near.push(second.target)
        const through = { table: first.target, from: first.key, to: second.own }
        const name = nameOf(second.own, second.target)
        // An album's artist is the track's too; an author's team is not the post's.
        const isInherited = inWords(step) === singular(inWords(first.target.relation.name))
        const words = isInherited
          ? name
          : [step, name].join(first.own.name.includes('_') ? '_' : ' ')
        const worth = isInherited && second.own.notNull ? 88 : 52
        controls.push(controlOf(words, { ...second, own: first.own, through }, worth))
      }
    }
    return controls
  }

  async #linked(): Promise<ReferenceControl[]> {
    const controls: ReferenceControl[] = []
    for (const inward of await keysInto(this.#db, this.#table.relation)) {
      const link = await this.#open(inward.from)
      const [own, from] = [columnOf(this.#table, inward.referenced), columnOf(link, inward.columns)]
      if (inward.columns.length > 1 || !own || !from || findTitle(link)) continue
      const routes = await this.#routesFrom(link)
      const onward = routes.filter((route) => route.own.name !== from.name)
      const payload = link.columns.filter(({ name }) => !BOOKKEEPING.test(inWords(name)))
      const hasText = link.values.some(({ column }) => payload.includes(column))
      for (const route of onward) {
        const to = route.own
        const isPlain = onward.length === 1 && payload.every((each) => each === from || each === to)
        const isLink =
          isPlain || (await isUniquePair(this.#db, link.relation, [from.name, to.name]))
        // Lines of an invoice are no link table, and still say which products it has.
        if (!isLink && (hasText || onward.length > 1 || !to.notNull || !route.title)) continue
        controls.push(
          linkControl(
            this.#table,
            { ...route, own, many: true },
            { table: link, from, to },
            isLink,
          ),
        )
      }
    }
    return controls
  }
}

function linkControl(
  table: Table,
  route: Route,
  through: Through,
  isLink: boolean,
): ReferenceControl {
  const { relation, rows } = route.target
  const link = through.table.relation.name
  const own = linkName({
    own: table.relation.name,
    other: relation.name,
    link,
    to: through.to.name,
  })
  // Between rows of one table, the way that has no name of its own is the way back.
  const worth = relation.oid === table.relation.oid ? (own ? 50 : 0) : !isLink ? 60 : own ? 70 : 84
  const words = own ?? plural(singular(inWords(relation.name)))
  // Tags describe a post. Its watchers do not, and nor do its posts describe a tag.
  const describes = worth > 70 && rows <= table.rows
  return { ...controlOf(words, { ...route, through }, worth), describes }
}
