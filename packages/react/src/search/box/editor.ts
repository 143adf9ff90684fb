import { parseQuery, type FieldDescription, type SearchState } from '@qbe-kit/core'
import { FIRST_ROW, keyOf } from '../../draft/draft.ts'
import { rowCriteria } from '../../draft/from-draft.ts'
import { toDraft } from '../../draft/to-draft.ts'
import type { Setup } from '../../form/context.ts'
import { learnNames } from '../../names/names.ts'
import { describeIssue } from '../../text/describe-criteria.ts'
import { fold } from '../../text/fold.ts'
import type { SearchMessages } from '../../text/search-messages.ts'
import type { Source } from '../source.ts'
import { itemsOf, quote, readLine, unquote, type Filter } from './line.ts'
import { fetchValues, isNamed } from './values.ts'

/** What the box shows, for as long as the form has the `text` that goes with it. */
export interface Shown {
  readonly line: string
  readonly text: string
  readonly caret: number
  readonly error?: string
}

/** The search box without React. It moves filters from the line into the form. */
export class LineEditor {
  /** Values that came from the server, and need no looking up. */
  readonly picked: Set<string> = new Set()
  /** The search without the filter that is on trial, while one is. */
  private base: SearchState | undefined
  private trial = ''
  private shown: Shown | undefined
  private readonly key: string
  private readonly name: string
  private readonly show: (shown: Shown | undefined) => void

  constructor({ name }: FieldDescription, show: (shown: Shown | undefined) => void) {
    this.name = name
    this.key = keyOf(FIRST_ROW, name)
    this.show = show
  }

  /** Without a caret, every filter is finished. It resolves to whether any had to be looked up. */
  async edit(setup: Setup, source: Source, typed: string, at?: number): Promise<boolean> {
    const { line, caret, text, finished, trial, issue } = readLine(setup.model, typed, at)
    const isToLookUp = ({ fields, value }: Filter): boolean =>
      isNamed(fields) &&
      !/^[<>]|\.\./.test(value) &&
      itemsOf(value).some((item) => !this.picked.has(item))
    const ready = finished.filter((filter) => !isToLookUp(filter)).map((filter) => filter.source)
    // A link or Reset has put another search in the form since.
    if (setup.store.draft.entries[this.key]?.value !== this.shown?.text) this.base = undefined
    this.apply(
      setup,
      { line, caret, text, error: issue && describeIssue(issue, setup) },
      ready,
      trial,
    )
    const late = finished.filter(isToLookUp)
    await Promise.all(late.map((filter) => this.lookUp(setup, source, filter)))
    return late.length > 0
  }

  /** The search that completions are counted in. */
  searchIn({ store, fields, model }: Setup): SearchState {
    const criteria = rowCriteria(store.draft, fields, FIRST_ROW)
    return this.base ?? model.check({ criteria, orderBy: store.check().orderBy })
  }

  /** The line belongs to the page that was left, even if the next one has the same words. */
  readonly forget = (): void => {
    this.trial = ''
    this.show((this.shown = this.base = undefined))
  }

  get isTrying(): boolean {
    return this.trial !== ''
  }

  private apply(setup: Setup, shown: Shown, filters: readonly string[], trial: string): void {
    const { model, store, fields } = setup
    let { line, text } = shown
    if (filters.length > 0 || trial || this.base) {
      const { criteria, orderBy } = this.searchIn(setup)
      let base: SearchState = { criteria: { ...criteria, [this.name]: text }, orderBy }
      for (const filter of filters) base = parseQuery(model, filter, base)
      const next = parseQuery(model, trial, base)
      // A filter on the box's own helper is more words.
      const words = base.criteria[this.name]
      if (typeof words === 'string' && words !== text) line = text = words
      const others = store.draft.rows.slice(1).map((row) => rowCriteria(store.draft, fields, row))
      const whole = others[0] ? { $or: [next.criteria, ...others] } : next.criteria
      const state = model.check({ criteria: whole, orderBy: next.orderBy })
      store.update(() => toDraft(state, setup), this.key)
      this.base = trial ? base : undefined
    }
    this.trial = trial
    store.setEntry(this.key, { operator: 'is', value: text }, true)
    this.show((this.shown = { ...shown, line, text }))
  }

  /** People type a reference's name, and any value in lower case. */
  private async lookUp(setup: Setup, source: Source, filter: Filter): Promise<void> {
    const [field] = filter.fields as [FieldDescription]
    const isReference = field.labelled
    const values = await Promise.all(
      itemsOf(filter.value).map(async (item) => {
        if (this.picked.has(item)) return item
        const text = unquote(item)
        const found = await fetchValues(source, field, text, {})
        learnNames(setup, field, found)
        const same =
          found.find(({ value, label = value }) => label === text) ??
          found.find(({ value, label = value }) => fold(label) === fold(text))
        if (same) return quote(same.value)
        // Digits are a key, as in a line that was copied from elsewhere.
        if (!isReference || /^[\da-f-]*\d[\da-f-]*$/.test(text)) return item
        return found.length === 1 ? quote(found[0]?.value) : undefined
      }),
    )
    const { shown } = this
    if (!shown || setup.store.draft.entries[this.key]?.value !== shown.text) return
    if (values.includes(undefined)) {
      const messages = setup.messages as Required<SearchMessages>
      const error = messages.unknownValue(messages.label(field), unquote(filter.value))
      this.show((this.shown = { ...shown, line: `${shown.line} ${filter.source}`.trim(), error }))
    } else {
      const head = filter.source.slice(0, -filter.value.length)
      this.apply(setup, shown, [head + values.join()], this.trial)
    }
  }
}
