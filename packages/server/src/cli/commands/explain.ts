import { parseQuery, QbeError, type Qbe } from '@qbe-kit/core'
import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { createSearch } from '../../search/create-search.ts'
import { requireRelation } from '../../schema/catalog.ts'
import { placedFields } from '../../schema/needs.ts'
import type { ExplainRow } from '../../search/planner/explain.ts'
import type { SearchOptions } from '../../search/options.ts'
import type { FindInput } from '../../search/search.ts'
import {
  plural,
  textOf,
  type Command,
  type Flags,
  type Invocation,
  type Outcome,
} from '../command.ts'
import { withDatabase } from '../database.ts'
import { explainText, textLines } from '../explain-text.ts'
import { CliError, messageOf } from '../failure.ts'
import { EXPORT_OPTION, loadRegistries } from '../load-registries.ts'

export const explain: Command = {
  args: ['MODULE', '[SEARCH]'],
  summary: "Show a search's SQL, plan and time",
  example: "qbe explain books.ts 'newt stars:>3 sort:-stars'",
  options: {
    scope: { value: 'SQL', help: "A condition in place of the search's scope" },
    select: { value: 'SQL', help: 'The select list. Default: the key' },
    limit: { value: 'N', help: 'Hits on the page. Default 20' },
    'time-zone': { value: 'ZONE', help: 'The zone in which a date is a whole day. Default UTC' },
    export: EXPORT_OPTION,
  },
  async run(invocation) {
    const [first, ...others] = await loadRegistries(invocation)
    if (!first || others.length > 0) {
      const names = [first, ...others].map((each) => each?.name ?? 'default').join(', ')
      throw new CliError('usage', `Choose one registry with --export: ${names}.`)
    }
    const input = readSearch(first.qbe, invocation)
    return withDatabase(async (db) => {
      await requireRelation(db, first.qbe.table)
      return measure(db, first.qbe, input, invocation)
    })
  },
}

/** A whole URL or a query string gives its parameters. Anything else is a query line. */
function paramsOf(typed: string): URLSearchParams | undefined {
  if (/^(https?:\/)?\//.test(typed)) return new URL(typed, 'file:').searchParams
  return /^[?&]|^[\w.]+=/.test(typed) ? new URLSearchParams(typed) : undefined
}

function readSearch(qbe: Qbe, { args: [, typed = ''], flags }: Invocation): FindInput {
  const params = paramsOf(typed)
  // A page passes over foreign parameters. Here one is a typo, and would explain another search.
  const known = [...qbe.fields.keys(), 'sort', 'where', 'cursor', '_page']
  const unknown = [...(params?.keys() ?? [])].find(
    (name) => !known.includes(name.split('.')[0] ?? ''),
  )
  if (unknown !== undefined) {
    throw new CliError('usage', `The search has "${unknown}", but takes: ${known.join(', ')}.`)
  }
  const { criteria, orderBy, issues } = params
    ? qbe.fromSearchParams(params)
    : parseQuery(qbe, typed)
  if (issues.length > 0) throw QbeError.invalid(issues)
  const limit = flags.limit === undefined ? undefined : Number(flags.limit)
  const cursor = params?.get('cursor')
  const page = params?.has('_page') ? Number(params.get('_page')) : undefined
  return { criteria, orderBy, limit, cursor, page, timeZone: textOf(flags['time-zone']) }
}

function optionsOf(db: Database, qbe: Qbe, flags: Flags): SearchOptions {
  const [scope, select] = [textOf(flags.scope), textOf(flags.select)]
  const relations = placedFields(qbe).filter(
    ({ field }) => field.nested ?? field.definition.reference,
  )
  return {
    db,
    select: select ? sql.raw(select) : sql.list(qbe.key.map((column) => sql.identifier(column))),
    ...(scope && {
      scope: () => sql.raw(scope),
      relatedScopes: Object.fromEntries(relations.map(({ path }) => [path, () => sql`TRUE`])),
    }),
    limits: { timeout: Infinity, pageSize: Infinity },
    onError: () => undefined,
  }
}

/** The search runs first, as an application runs it, so the plan's own times are with warm caches. */
async function measure(
  db: Database,
  qbe: Qbe,
  input: FindInput,
  { flags, signal }: Invocation,
): Promise<Outcome> {
  const options = optionsOf(db, qbe, flags)
  const search = createSearch(qbe, options)
  const startedAt = performance.now()
  const { hits, notices } = await search.find(input, undefined, { signal }).catch(withCause)
  const timeMs = Math.round((performance.now() - startedAt) * 10) / 10
  const { text, values } = await search.statement(input, undefined, { signal })
  const { rows } = await db.pool.query<ExplainRow | { 'QUERY PLAN': string }>(
    `EXPLAIN (ANALYZE, BUFFERS, FORMAT ${flags.json ? 'JSON' : 'TEXT'}) ${text}`,
    values,
  )
  const plan = rows.flatMap((row): unknown => row['QUERY PLAN'])
  const texts = await explainText(qbe, options, { ...input }, signal)
  return {
    json: { sql: text, values, plan: plan[0], hits: hits.length, notices, texts, timeMs },
    text: [
      text,
      ...values.map((value, at) => `-- $${at + 1} = ${sql.escape(value).inline()}`),
      '',
      ...plan,
      '',
      ...texts.flatMap(textLines),
      ...notices.map(({ message }) => `Notice: ${message}`),
      `Time: ${timeMs} ms for ${plural(hits.length, 'hit')}, with planning and the network.`,
    ].join('\n'),
  }
}

/** A search keeps PostgreSQL's words from its callers. Whoever runs this command may read them. */
function withCause(error: unknown): never {
  if (!(error instanceof QbeError) || error.cause === undefined) throw error
  const code = error.code === 'unavailable' ? 'connection' : 'failed'
  throw new CliError(code, `${error.message} (${messageOf(error.cause)})`)
}
