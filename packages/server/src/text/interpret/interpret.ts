import type { Field, Filter, Path, TextQuery } from '@qbe-kit/core'
import type { Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import { effectiveOrder } from '../../find/order.ts'
import type { Pin } from '../pin.ts'
import { scoreOf } from '../rank/score.ts'
import { weigh, type Weighted } from '../rank/weigh.ts'
import { readSubject, soughtIn, type Subject } from '../subject.ts'
import { withCorrections } from './correct.ts'
import { AS_TYPED, decide, type Decision } from './decide.ts'
import { relaxed } from './relax.ts'
import { readOutlook, Survey, type Outlook } from './survey.ts'

/** What one helper's typed text is taken to mean. Every part of a call goes by it. */
export interface Reading extends Subject, Decision {
  /** With its corrections, and every word still required. */
  readonly corrected: TextQuery
  /** Where the criterion is, if it is one text that the search requires. */
  readonly path: Path | undefined
  /** What rows are ranked by, if they are. */
  readonly weighted: readonly Weighted[] | undefined
  /** There is none when a cursor has pinned the reading. */
  readonly outlook: Outlook | undefined
}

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
    const { field, text, path, corrected, lexicon, weighted } = reading
    const context = call.plan.context(field)
    const query = reading.relaxed ? relaxed(corrected, lexicon) : corrected
    if (path) conditions.set(path, text.where(query, context))
    if (weighted) ranks.set(field, scoreOf(reading, weighted, context))
  }
  return call.reading(readings, call.plan.under({ conditions, ranks }))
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

  let survey: Survey | undefined
  if (!pin && (path || isOrdered)) {
    const sought = soughtIn(subject, subject.query).slice(0, MAX_ESTIMATED)
    const queries = sought.flatMap(({ asTyped, anyForm }) => [asTyped, anyForm])
    survey = new Survey(call, field, await readOutlook(call, field, queries))
  }
  const decision = path ? (survey ? await decide(subject, survey) : (pin ?? AS_TYPED)) : AS_TYPED
  const { corrections } = decision
  await subject.lexicon.learn(call, corrections.values())
  const corrected = withCorrections(subject.query, corrections)
  const weighted = isOrdered
    ? await weigh(soughtIn(subject, corrected), survey ?? pin?.rarities ?? [])
    : undefined
  const outlook = survey?.outlook
  return { ...subject, corrections, relaxed: decision.relaxed, corrected, path, weighted, outlook }
}
