import type { Draft, DraftHelper } from './draft.ts'
import type { ForeignKey } from './keys.ts'
import { helperNamer, variableNamer } from './names.ts'
import { comment, helperLines, literal, valueText } from './source-text.ts'

/** What core takes for a name, and not for SQL. */
const BARE_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u

/** The source of a module that exports the registry. It is both TypeScript and JavaScript. */
export function writeModule(main: Draft, packagePrefix: string): string {
  const nameVariable = variableNamer()
  const exported = nameVariable(main.relation.name)
  const variables = new Map<Draft, string>()
  for (const { target } of main.relations) {
    if (!variables.has(target))
      variables.set(target, nameVariable(`related ${target.relation.name}`))
  }
  const drafts = [...variables.keys(), main]
  const helpers = drafts.flatMap((draft) => draft.helpers.map((each) => ({ draft, each })))
  const hasRelations = main.relations.length > 0
  const imported = new Set(['defineQbe', ...helpers.map(({ each }) => each.helper)])
  if (hasRelations) imported.add('related')
  const usesSql =
    hasRelations || helpers.some(({ draft, each }) => expressionOf(draft, each).startsWith('sql.'))

  return [
    `import { ${[...imported].sort().join(', ')} } from '${packagePrefix}core'`,
    ...(usesSql ? [`import { sql } from '${packagePrefix}sql'`] : []),
    '',
    ...[...variables].flatMap(([draft, name]) => registryLines(`const ${name}`, draft, variables)),
    ...registryLines(`export const ${exported}`, main, variables),
  ].join('\n')
}

function registryLines(declaration: string, draft: Draft, variables: Map<Draft, string>): string[] {
  const { relation, key, document } = draft
  const nameHelper = helperNamer()
  // Columns are named first, so that it is a property that gives way.
  const names = new Map(
    draft.helpers
      .toSorted((a, b) => a.path.length - b.path.length)
      .map((each) => [each, nameHelper(wordsOf(draft, each))]),
  )
  const helpers = draft.helpers.flatMap((each) => {
    const expression = expressionOf(draft, each)
    const args = each.helper === 'fulltext' ? [expression, "'english'"] : [expression]
    return helperLines(names.get(each) ?? '', each.helper, args, optionsOf(each, expression))
  })
  const relations = draft.relations.flatMap(({ foreignKey, target }) => {
    const [first = '', ...more] = foreignKey.columns
    const stem = more.length === 0 ? /^(.+?)(_id|_ID|Id)$/.exec(first)?.[1] : undefined
    const name = nameHelper(stem ?? target.relation.name)
    return helperLines(name, 'related', [variables.get(target) ?? ''], [joinOf(foreignKey)])
  })
  return [
    `${declaration} = defineQbe({`,
    `  table: ${valueText(relation.visible ? relation.name : [relation.schema, relation.name])},`,
    ...(key.doubt ? [`  ${comment(key.doubt)}`] : []),
    `  key: ${valueText(key.columns.length === 1 ? key.columns.join() : key.columns)},`,
    ...(document === undefined ? [] : [`  document: ${literal(document)},`]),
    '  helpers: {',
    ...helpers,
    ...relations,
    ...draft.omitted.map((reason) => `    ${comment(`Left out ${reason}.`)}`),
    '  },',
    '})',
    '',
  ]
}

function wordsOf({ document }: Draft, { column, path }: DraftHelper): string {
  return (column.name === document && path.length > 0 ? path : [column.name, ...path]).join(' ')
}

function expressionOf({ document }: Draft, { column, path, cast }: DraftHelper): string {
  if (cast) return literal(`${column.nameSql}::${cast}`)
  const [first, ...deeper] = path
  if (first === undefined) {
    const isBare = document === undefined && BARE_NAME.test(column.name)
    return isBare ? literal(column.name) : `sql.identifier(${literal(column.name)})`
  }
  if (column.name === document && deeper.length === 0 && BARE_NAME.test(first))
    return literal(first)
  return literal(
    [column.nameSql, ...path.map((key) => `'${key.replaceAll("'", "''")}'`)].join('->'),
  )
}

/** The options, with those that correct what a helper would assume of this expression. */
function optionsOf(
  { helper, options, column, path, cast }: DraftHelper,
  expression: string,
): string[] {
  const passesForVector = expression.startsWith('sql.') || cast !== undefined
  const isVector = column.type === 'tsvector'
  return Object.entries({
    ...options,
    ...(helper === 'fulltext' && passesForVector !== isVector && { vector: isVector }),
    ...(helper === 'textArray' && column.type === 'jsonb' && path.length === 0 && { json: true }),
  }).map(([name, value]) => `${name}: ${valueText(value)}`)
}

function joinOf({ columns, referenced }: ForeignKey): string {
  const of = (row: string, name: string): string =>
    `\${${row}}.${/^[a-z_][a-z\d_]*$/.test(name) ? name : `\${sql.identifier(${literal(name)})}`}`
  const pairs = columns.map(
    (name, at) => `${of('other', referenced[at] ?? '')} = ${of('row', name)}`,
  )
  return `on: (row, other) => sql\`${pairs.join(' AND ')}\``
}
