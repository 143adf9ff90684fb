import { canStore } from '../catalog.ts'
import type { Draft, Named } from './draft.ts'
import { variableNamer } from './names.ts'
import { tableNameOf } from './references.ts'
import { comment, helperLines, indent, inline } from './source-text.ts'
import { inWords, plural } from './words.ts'

const IS_STORED = 'Stored for speed, so run `qbe apply` first. It does not lock the table.'
const COULD_BE_STORED = "Stored, it is much faster: add stored: 'table', then `qbe apply`."

export const exportedName = ({ table }: Draft): string => variableNamer()(table.relation.name)

const linesOf = ({ name, helper, args, options }: Named): string[] =>
  helperLines(name, helper, [...args, options])

function boxLines({ box, table }: Draft): string[] {
  if (!box) return []
  const { name, fields, language, isStored, references, prose } = box
  const options = {
    label: `Search ${plural(inWords(table.relation.name))}`,
    stored: isStored ? 'table' : undefined,
    snippet: prose ? undefined : false,
    references: references.length > 0 ? references : undefined,
  }
  return [
    ...(canStore(table.relation) ? [comment(isStored ? IS_STORED : COULD_BE_STORED)] : []),
    ...helperLines(name, 'textSearch', [fields, language, options]),
  ]
}

/** The source of a module that exports the registry. It is both TypeScript and JavaScript. */
export function writeModule(draft: Draft, packagePrefix: string): string {
  const { table, key, box, shown, spare, defaultOrder, omitted } = draft
  const used = shown.map(({ helper }) => helper)
  const imported = new Set(['defineQbe', ...used, ...(box ? ['textSearch'] : [])])
  const helpers = [
    ...boxLines(draft),
    ...shown.flatMap(linesOf),
    ...(spare.length > 0 ? [comment('More, to switch on as needed:')] : []),
    ...spare.flatMap(linesOf).map(comment),
    ...omitted.map((reason) => comment(`Left out ${reason}.`)),
  ]
  return [
    `import { ${[...imported].sort().join(', ')} } from '${packagePrefix}core'`,
    '',
    `export const ${exportedName(draft)} = defineQbe({`,
    ...indent([
      `table: ${inline(tableNameOf(table.relation))},`,
      ...(key.doubt ? [comment(key.doubt)] : []),
      `key: ${inline(key.columns.length === 1 ? key.columns.join() : key.columns)},`,
      'helpers: {',
      ...indent(helpers),
      '},',
      ...(defaultOrder ? [`defaultOrder: ${inline([defaultOrder])},`] : []),
    ]),
    '})',
    '',
  ].join('\n')
}
