import type { Qbe, TextQuery } from '@qbe-kit/core'
import { sql } from '@qbe-kit/sql'
import type { Call } from '../search/call/call.ts'
import { planOf, type Input } from '../search/call/input.ts'
import { perform } from '../search/call/perform.ts'
import { readPaging, type Paging } from '../search/find/find.ts'
import { pageStatement, positionOf } from '../search/find/page.ts'
import type { SearchOptions } from '../search/options.ts'
import { createSettings } from '../search/settings.ts'
import { isStopWord, relaxed } from '../search/text/interpret/relax.ts'
import { overRow, scoreParts } from '../search/text/rank/score.ts'
import type { Interpretation } from '../search/text/interpretation.ts'
import { startOf } from '../search/find/cursor.ts'
import { planPage } from '../search/find/page-plan.ts'
import { prepareRankings } from '../search/rankers.ts'
import type { TextRanking } from '../search/text/ranker.ts'

/** How one helper's typed text was read, and why the top hits rank as they do. */
export interface TextReport {
  readonly helper: string
  readonly searched: string
  /** Each word's inverse document frequency. */
  readonly rarities: Record<string, number>
  readonly hits: { key: string; score: number; parts: Record<string, number> }[]
}

const TOP_HITS = 5

export function explainText(
  qbe: Qbe,
  options: SearchOptions,
  input: Input,
  signal: AbortSignal | undefined,
): Promise<TextReport[]> {
  const settings = createSettings(qbe, options)
  const plan = planOf(settings, input, startOf(input.cursor))
  const paging = readPaging(settings, plan, input)
  const request = {
    name: 'find',
    context: undefined,
    signal,

    plan,
  } as const
  return perform(settings, request, async (plain) => {
    const call = await prepareRankings(plain, { isSorted: true, pins: paging.cursor?.pins })
    const reports: TextReport[] = []
    for (const { interpretation } of call.rankings as readonly Partial<TextRanking>[]) {
      if (!interpretation) continue
      const { field, corrected, lexicon, weighted = [] } = interpretation
      reports.push({
        helper: field.about.name,
        searched: spelt(
          interpretation.relaxed ? relaxed(corrected, lexicon) : corrected,
          interpretation,
        ),
        rarities: Object.fromEntries(
          weighted.map(({ term, idf }) => [term.words.join(' '), idf.anyForm]),
        ),
        hits: paging.order[0]?.field === field ? await topHits(call, interpretation, paging) : [],
      })
    }
    return reports
  })
}

async function topHits(
  call: Call,
  interpretation: Interpretation,
  paging: Paging,
): Promise<TextReport['hits']> {
  const context = call.plan.context(interpretation.field)
  const parts = scoreParts(interpretation, interpretation.weighted ?? [], context)
  const values = overRow(
    sql`to_json(ARRAY[${sql.list(parts.map(([, part]) => part))}])::text`,
    interpretation,
    context,
  )
  const [segment] = (await planPage(call, paging.cursor)).segments
  if (!segment) return []
  const rows = await call.query(
    await pageStatement(call, segment, [sql`${values} AS qbe_parts`], TOP_HITS),
  )
  return rows.map((row) => {
    const position = positionOf(row, segment.columns.length)
    const worths = JSON.parse(String(row.qbe_parts)) as number[]
    const named = parts.map(([name], at): [string, number] => [name, worths[at] ?? 0])
    return {
      key: position.slice(paging.order.length).join(', '),
      score: Number(position[0]),
      parts: Object.fromEntries(named.filter(([, worth]) => worth >= 0.0005)),
    }
  })
}

function spelt(query: TextQuery, interpretation: Interpretation): string {
  if (query.kind === 'term') {
    const forms = [query.words, ...query.spellings, ...query.alternatives].map((words) =>
      words.length > 1 || query.isQuoted ? `"${words.join(' ')}"` : words.join(),
    )
    return [...forms, ...(query.completes ? [`${query.words.join()}*`] : [])].join('|')
  }
  const telling = query.members.filter((member) => !isStopWord(member, interpretation.lexicon))
  const isPassedOver = query.kind !== 'any' && telling.some(({ kind }) => kind !== 'not')
  const members = (isPassedOver ? telling : query.members).map((member) =>
    spelt(member, interpretation),
  )
  const joined = members.join(query.kind === 'all' || query.kind === 'not' ? ' AND ' : ' OR ')
  return (query.kind === 'not' ? 'NOT ' : '') + (members.length > 1 ? `(${joined})` : joined)
}

export function textLines({ helper, searched, rarities, hits }: TextReport): string[] {
  const listed = (values: Record<string, number>, separator: string): string =>
    Object.entries(values)
      .map(([name, value]) => `${name} ${value.toFixed(2)}`)
      .join(separator)
  return [
    `${helper} is searched as: ${searched}`,
    ...(hits.length > 0 ? [`  Rarity: ${listed(rarities, ', ')}`] : []),
    ...hits.map(
      ({ key, score, parts }) => `  Hit ${key} scores ${score.toFixed(2)}: ${listed(parts, ' + ')}`,
    ),
  ]
}
