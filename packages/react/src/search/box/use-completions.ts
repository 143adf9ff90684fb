import { scanQuery, type AnyCriteria, type FieldDescription, type QbeModel } from '@qbe-kit/core'
import { useSetup } from '../../form/context.ts'
import { learnNames } from '../../names/names.ts'
import { contentOf } from '../../form/identity.ts'
import { usePause } from '../../form/use-pause.ts'
import { useAnswer, useSourceContext } from '../source.ts'
import { completeName, type Completion } from './complete-name.ts'
import { completeValue, type Partly } from './complete-value.ts'
import { itemsOf, unquote } from './line.ts'
import { fetchValues, isListed } from './values.ts'

const MAX_COMPLETIONS = 8
/** A plain word gets fewer, since the list covers its hits. */
const MAX_OFFERS = 4
const MIN_LETTERS = 3
/** Each field that a plain word is looked for in costs a call. */
const MAX_ASKED = 6

function partlyAt(model: QbeModel, line: string, caret: number): Partly | undefined {
  const tokens = scanQuery(model, line)
  const token = tokens.find(({ end }) => end === caret)
  if (!token) return undefined
  const { kind, value, start, end } = token
  const last = value.endsWith(',') ? '' : (itemsOf(value).at(-1) ?? '')
  const item = kind === 'text' ? value.replace(/^-/, '') : last
  // A phrase is meant as words.
  const typed = kind === 'text' ? item : unquote(item)
  return { tokens, token, typed, head: line.slice(start, end - item.length) }
}

function fieldsFor(
  partly: Partly | undefined,
  all: readonly FieldDescription[],
): FieldDescription[] {
  if (partly?.token.kind !== 'text') return partly?.token.fields.slice(-1) ?? []
  const isWord = partly.typed.length >= MIN_LETTERS && !/["“”„]/.test(partly.typed)
  return isWord ? all.filter(({ type }) => type !== 'boolean') : []
}

/**
 * What can follow at the caret: field names, a field's values, or filters that match a word.
 * `criteriaFor` gives the search in which values are counted, from the rest of the line.
 */
export function useCompletions(
  line: string,
  caret: number | undefined,
  criteriaFor: (rest: string) => AnyCriteria,
): Completion[] {
  const setup = useSetup()
  const source = useSourceContext()
  const partly = caret === undefined ? undefined : partlyAt(setup.model, line, caret)
  const fields = fieldsFor(partly, setup.fields)
  const asked = fields.filter(isListed).slice(0, MAX_ASKED)
  const { start = 0, end = 0 } = partly?.token ?? {}
  const question = asked[0] && {
    fields: asked.map(({ name }) => name),
    text: partly?.typed ?? '',
    criteria: criteriaFor(line.slice(0, start) + line.slice(end)),
  }
  const isSettled = usePause(contentOf(question)) === contentOf(question)
  const { data } = useAnswer(source, 'suggest', isSettled ? question : undefined, async () => {
    const { text = '', criteria = {} } = question ?? {}
    const lists = await Promise.all(asked.map((one) => fetchValues(source, one, text, criteria)))
    return Object.fromEntries(asked.map(({ name }, at) => [name, lists[at]]))
  })
  if (!partly) return []

  const values = fields.flatMap((field) => {
    const counted = asked.includes(field) ? data?.[field.name] : undefined
    if (counted) learnNames(setup, field, counted)
    return completeValue(partly, field, counted, setup)
  })
  const { token } = partly
  if (token.kind === 'text') values.sort((a, b) => b.count - a.count).splice(MAX_OFFERS)
  const names = token.kind === 'filter' ? [] : completeName(line, token, setup)
  return [...names, ...values].slice(0, MAX_COMPLETIONS)
}
