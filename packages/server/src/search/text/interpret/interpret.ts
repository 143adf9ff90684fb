import type { Field, Filter, Path, TextQuery } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import { effectiveOrder } from '../../find/order.ts'
import type { Pin } from '../pin.ts'
import { scoreOf } from '../rank/score.ts'
import { weigh } from '../rank/weigh.ts'
import type { Reading } from '../reading.ts'
import { readSubject, soughtIn } from '../subject.ts'
import { withCorrections } from './correct.ts'
import { AS_TYPED, decide } from './decide.ts'
import { readOutlook } from './outlook.ts'
import { relaxed } from './relax.ts'
import { anyWordOf, Shortlist } from './shortlist.ts'
import { SMALL_SCOPE, Census } from './census.ts'

/** More texts than this take part in finding rows, but not in ranking and marking them. */
const MAX_TEXTS = 10
const MAX_ESTIMATED = 200

export const hasTypedText = ({ filters }: Call['plan']): boolean =>
  filters.some(({ field, values }) => field.definition.text && values.length > 0)

/** The one step from typed text to what is searched for. The call that it gives has it in its plan. */
export async function interpret(
  call: Call,
  { isRanked, pins }: { isRanked: boolean; pins?: readonly Pin[] },
): Promise<Call> {
  const order = isRanked ? effectiveOrder(call.settings, call.plan) : []
  const readings: Reading[] = []
  for (const field of call.settings.qbe.fields.values()) {
    const isOrdered = order.some((term) => term.field === field)
    const pin = pins?.find(({ name }) => name === field.about.name)
    const reading = await read(call, field, isOrdered, pin)
    if (reading) readings.push(reading)
  }

  const [conditions, ranks] = [new Map<Path, Fragment>(), new Map<Field, Fragment>()]
  for (const reading of readings) {
    const { field, text, path, corrected, lexicon, weighted, context } = reading
    const query = reading.relaxed ? relaxed(corrected, lexicon) : corrected
    if (path) conditions.set(path, text.where(query, context))
    if (weighted) ranks.set(field, scoreOf(reading, weighted, context))
  }
  return call.under(call.plan.under({ conditions, ranks }), readings)
}

async function read(
  call: Call,
  field: Field,
  isOrdered: boolean,
  pin: Pin | undefined,
): Promise<Reading | undefined> {
  const { text } = field.definition
  const texts = text ? call.plan.wanted(field).slice(0, MAX_TEXTS).map(String) : []
  if (!text || texts.length === 0) return undefined
  const isOwn = ({ name, isRequired, isNegated }: Filter): boolean =>
    name === field.about.name && isRequired && !isNegated
  const path = texts.length === 1 ? call.plan.filters.find(isOwn)?.values[0]?.path : undefined
  const subject = await readSubject(call, field, text, texts)

  let shortlist: Shortlist | undefined
  async function censusOf(query: TextQuery): Promise<Census> {
    const sought = soughtIn(subject, query).slice(0, MAX_ESTIMATED)
    const queries = sought.flatMap(({ asTyped, anyForm }) => [asTyped, anyForm])
    const outlook = await readOutlook(call, field, queries)
    // Joined by OR to its references, a row's own index is seldom worth the planner's while.
    const scans = !outlook.isIndexed || subject.text.referred.length > 0
    if (
      !scans ||
      field.column ||
      call.settings.key.length > 1 ||
      !path ||
      outlook.rows > SMALL_SCOPE
    )
      return new Census(call, field, outlook)
    shortlist ??= new Shortlist(call, call.plan.context(field))
    await shortlist.add(anyWordOf({ ...subject, query }))
    return new Census(call, field, outlook, shortlist)
  }

  let census = !pin && (path || isOrdered) ? await censusOf(subject.query) : undefined
  const decision = path ? (census ? await decide(subject, census) : (pin ?? AS_TYPED)) : AS_TYPED
  const { corrections } = decision
  await subject.lexicon.learn(call, corrections.values())
  const corrected = withCorrections(subject.query, corrections)
  if (census && corrections.size > 0) census = await censusOf(corrected)
  const weighted = isOrdered
    ? await weigh(soughtIn(subject, corrected), census ?? pin?.rarities ?? [])
    : undefined
  const { outlook, context = call.plan.context(field) } = census ?? {}
  return {
    ...subject,
    corrections,
    relaxed: decision.relaxed,
    corrected,
    path,
    weighted,
    outlook,
    context,
  }
}
