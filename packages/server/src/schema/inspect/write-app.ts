import type { Draft } from './draft.ts'
import { showColumns, type Shown, type ShownColumns } from './shown-columns.ts'
import { inline, literal } from './source-text.ts'
import { capitalized, inWords, singular } from './words.ts'
import { exportedName, writeModule } from './write-module.ts'

/** How the project spells its imports. */
export interface Imports {
  readonly packagePrefix: string
  readonly extension: string
}

/** What the files of `writeApp` import beside the toolkit, and the peers of its React package. */
export const APP_PACKAGES: readonly string[] = [
  'pg',
  'zod',
  '@trpc/server',
  '@trpc/client',
  '@tanstack/react-query',
  'react',
  'react-hook-form',
]

/** The registry, its search and a page, by file name. */
export function writeApp(draft: Draft, imports: Imports): Record<string, string> {
  const file = inWords(exportedName(draft)).replaceAll(' ', '-')
  const columns = showColumns(draft)
  return {
    [`${file}.ts`]: writeModule(draft, imports.packagePrefix),
    [`${file}-router.ts`]: writeRouter(draft, columns, file, imports),
    [`${file}-page.tsx`]: writePage(draft, columns, file, imports),
  }
}

function selectList(columns: readonly Shown[]): string {
  const items = columns.map(({ name, sql }) =>
    [name, `"${name}"`].includes(sql) ? sql : `${sql} AS "${name}"`,
  )
  const text = `\n    ${items.join(',\n    ')}`
  // The tag reads its text raw, so it has no way to escape these.
  return /[`\\]|\$\{/.test(text) ? `sql.raw(${literal(items.join(', '))})` : `sql\`${text}\``
}

function writeRouter(draft: Draft, shown: ShownColumns, file: string, imports: Imports): string {
  const { packagePrefix, extension } = imports
  const name = exportedName(draft)
  const columns = [...shown.key, shown.title, shown.excerpt, ...shown.facts].filter(
    (column) => column !== undefined,
  )
  const isSoftDeleted = draft.table.columns.some((column) => /deleted/i.test(column.name))
  const isPrisma = draft.table.columns.some(({ declared }) =>
    declared.startsWith('timestamp(3) without'),
  )
  return `import { createSearch, searchProcedures } from '${packagePrefix}server'
import { sql } from '${packagePrefix}sql'
import { initTRPC } from '@trpc/server'
import pg from 'pg'
import { z } from 'zod'
import { ${name} } from './${file}${extension}'

// Use your app's own procedure builder and pool in place of these.
const t = initTRPC.create()
const db = new pg.Pool({ connectionString: process.env.DATABASE_URL })

// Every caller can see every row${isSoftDeleted ? ', deleted ones too' : ''}. If that is wrong, add scope and relatedScopes.
export const search = createSearch(${name}, {
  db,
  select: ${selectList(columns)},
  row: z.object({
${columns.map((column) => `    ${column.name}: ${column.schema},`).join('\n')}
  }),${isPrisma ? "\n  timestamps: 'utc'," : ''}
})

export const appRouter = t.router({ ${name}: searchProcedures(t.procedure, search) })
`
}

// The page's own names must be ones that no table has, since the registry is named for its table.
const SUMMARY_OF = `
const summaryOf = (facts: [label: string, value: string | number | null | undefined][]): string =>
  facts
    .filter(([, value]) => value || value === 0)
    .map((fact) => fact.join(': '))
    .join(' · ')
`

const writeLabelsOf = (registry: string): string => `
const fieldsByName = ${registry}.fields

function labelsOf(name: string, values: string | null | (string | null)[]): string {
  const options = fieldsByName.get(name)?.about.options
  return [values]
    .flat()
    .map((value) => options?.find((option) => option.value === value)?.label ?? value)
    .join(', ')
}
`

function factText({ name, label, schema, isTime, labelledBy }: Shown): string {
  const value = `row.${name}${schema.endsWith('.nullable()') ? '?' : ''}`
  if (isTime) return `[${literal(label)}, ${value}.slice(0, 10)]`
  if (labelledBy !== undefined)
    return `[${literal(label)}, labelsOf(${literal(labelledBy)}, row.${name})]`
  if (schema.startsWith('z.array')) return `[${literal(label)}, ${value}.join(', ')]`
  if (schema.startsWith('z.boolean')) return `[${literal(label)}, row.${name} ? 'yes' : null]`
  return `[${literal(label)}, row.${name}]`
}

function ordersOf({ shown, byTitle }: Draft): string[] {
  const measures = ['date', 'money'].flatMap(
    (kind) => shown.find((each) => each.kind === kind) ?? [],
  )
  return [...(byTitle ? [byTitle.name] : []), ...measures.flatMap(({ name }) => [`-${name}`, name])]
}

function writePage(draft: Draft, shown: ShownColumns, file: string, imports: Imports): string {
  const { packagePrefix, extension } = imports
  const { box, table } = draft
  const { key, title, excerpt, facts } = shown
  const name = exportedName(draft)
  const noun = capitalized(singular(inWords(table.relation.name)))
  const plain = title
    ? '{row.title}'
    : `${noun} ${key.map((each) => `{row.${each.name}}`).join(' ')}`
  const marked = (parts: string, otherwise: string): string =>
    `<QbeSnippet parts={${parts}${box?.name ?? ''}}>${otherwise}</QbeSnippet>`
  const isMarked = Boolean(box && title)
  const given = ['row', ...(isMarked ? ['highlights'] : []), ...(excerpt ? ['snippets'] : [])]
  const orders = ordersOf(draft)
  const element = (tag: string, inner: string): string[] => [`<${tag}>`, `  ${inner}`, `</${tag}>`]
  const body = [
    ...(isMarked ? element('h3', marked('highlights?.', plain)) : [`<h3>${plain}</h3>`]),
    ...(excerpt ? element('p', marked('snippets.', `{row.${excerpt.name}}`)) : []),
    ...(facts.length > 0
      ? [
          '<p className="qbe-hint">',
          '  {summaryOf([',
          ...facts.map((fact) => `    ${factText(fact)},`),
          '  ])}',
          '</p>',
        ]
      : []),
  ]
  const functions = [
    ...(facts.length > 0 ? [SUMMARY_OF] : []),
    ...(facts.some(({ labelledBy }) => labelledBy !== undefined) ? [writeLabelsOf(name)] : []),
  ]
  return `'use client'

import { QbeSearch${given.length > 1 ? ', QbeSnippet' : ''} } from '${packagePrefix}react'
import '${packagePrefix}react/styles.css'
import { createTRPCClient, httpBatchLink } from '@trpc/client'
import type { ReactNode } from 'react'
import type { appRouter } from './${file}-router${extension}'
import { ${name} } from './${file}${extension}'

const trpc = createTRPCClient<typeof appRouter>({ links: [httpBatchLink({ url: '/trpc' })] })
${functions.join('')}
export function Page(): ReactNode {
  return (
    <QbeSearch
      qbe={${name}}
      client={trpc.${name}}${orders.length > 0 ? `\n      orders={${inline(orders)}}` : ''}
      renderHit={({ ${given.join(', ')} }) => (
        <article>
${body.map((line) => `          ${line}`).join('\n')}
        </article>
      )}
    />
  )
}
`
}
