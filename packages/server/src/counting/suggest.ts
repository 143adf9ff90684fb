import { cleanText, type FacetValue, type Field, type Primitive } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../call/call.ts'
import { type Input } from '../call/input.ts'
import { refuseInput } from '../call/refuse-input.ts'
import type { Settings } from '../settings.ts'
import { exactPopulation, FOR_VALUES, largePopulation } from './population.ts'
import { countTallies, type Tally } from './tally.ts'
import { readValue, sourceOf } from './value-facet.ts'

export function readTyped({ limits }: Settings, input: Input): string {
  const text = input.text ?? ''
  if (typeof text !== 'string') refuseInput(['text'], 'invalid_type', 'Expected text.')
  if (Array.from(text.slice(0, limits.textLength * 2 + 1)).length > limits.textLength) {
    const message = `At most ${limits.textLength} characters are allowed (the textLength limit).`
    refuseInput(['text'], 'limit_exceeded', message, {
      limit: 'textLength',
      max: limits.textLength,
    })
  }
  if (text.includes('\0')) refuseInput(['text'], 'invalid_text', 'Text cannot hold NUL.')
  return text.trim()
}

export async function suggest(
  outer: Call,
  field: Field,
  typed: string,
  limit: number,
): Promise<FacetValue<Primitive>[]> {
  const { delimiter, fold = (text: Fragment) => text } = field.definition
  // A path completes one part at a time, under the parts already typed.
  const cut = delimiter ? typed.lastIndexOf(delimiter) : 0
  const source = sourceOf(outer.plan, field, cut > 0 ? [typed.slice(0, cut)] : [])
  const spaced = (text: Fragment): Fragment =>
    sql`' ' || replace(lower(${fold(text)}), ${delimiter ?? ' '}, ' ')`
  const completes = (value: Fragment): Fragment =>
    sql.any(
      Array.from(
        new Set([cleanText(typed), typed]),
        (text) =>
          sql`strpos(${spaced(sql`(to_jsonb(${value}) #>> '{}')`)}, ${spaced(sql`${text}::text`)}) > 0`,
      ),
    )
  const tally: Tally = {
    source,
    limit,
    group: (value) => sql`CASE WHEN ${completes(value)} THEN ${value} END`,
  }
  const where = outer.where({ except: field.about.name })

  return outer.withoutJit(async (call) => {
    const population =
      (await exactPopulation(call, where)) ?? (await largePopulation(call, where, FOR_VALUES))
    let [groups = []] = await countTallies(call, population, [tally])
    if (groups.length < limit && (population.weight > 1 || population.accuracy === 'atLeast')) {
      // A sample misses rare values, so look for them in the rows themselves.
      const { table, limits } = call.settings
      const hasOne = source.each
        ? sql`EXISTS (SELECT FROM ${source.each(source.value)} AS qbe_one WHERE ${completes(sql`qbe_one`)})`
        : completes(source.value)
      const select = (columns: Fragment): Fragment =>
        sql`SELECT ${columns} FROM ${table} WHERE ${where} AND (${hasOne}) LIMIT ${limits.exactCount}`
      const [read = []] = await countTallies(call, { select, weight: 1 }, [tally])
      const sampled = new Map(groups.map(({ value, count }) => [value, count]))
      // Where the read stopped short, the sample has the better counts.
      const isCut = read.reduce((sum, { count }) => sum + count, 0) >= limits.exactCount
      groups = isCut
        ? [...groups, ...read.filter(({ value }) => !sampled.has(value))].slice(0, limit)
        : read
    }
    return groups.map(({ value, count }) => ({ value: readValue(field, value), count }))
  })
}
