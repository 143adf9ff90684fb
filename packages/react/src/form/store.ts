import type { Issue, QbeModel, SearchState, UncheckedSearch } from '@qbe-kit/core'
import { createFormControl } from 'react-hook-form'
import { findField, type Draft, type Entry } from '../draft/draft.ts'
import { fromDraft, locate } from '../draft/from-draft.ts'
import { toDraft, type Layout } from '../draft/to-draft.ts'
import { describeIssue, type Wording } from '../text/describe-criteria.ts'

/** Why a search was sent. */
export interface SubmitDetails {
  /** Names the control being typed in, if that is the cause. A router can then replace its entry. */
  readonly typing?: string
}

export interface StoreOptions extends Layout, Wording {
  readonly model: QbeModel
  readonly timeZone: string
  readonly debounce: number | undefined
  readonly onSubmit: ((state: SearchState, details: SubmitDetails) => void) | undefined
}

/** The error name of issues that belong to no control. */
export const ROOT = 'root'

/** A form without React: the draft and its errors, and when to send a search. */
export class FormStore {
  /** The draft as it was last sent or loaded. */
  applied: Draft
  #options: StoreOptions
  readonly #form = createFormControl<Record<string, unknown>>()
  #timer: ReturnType<typeof setTimeout> | undefined
  #typing: string | undefined
  #composing = false
  /** Searches sent and not yet seen in `values`, after the one seen last. */
  #sent: string[]

  constructor(options: StoreOptions, initial: UncheckedSearch) {
    this.#options = options
    const state = options.model.check(initial)
    this.applied = toDraft(state, options)
    this.#sent = [this.#identify(state)]
    this.#form.reset({ ...this.applied })
  }

  configure(options: StoreOptions): void {
    this.#options = options
  }

  readonly subscribe = (callback: () => void): (() => void) =>
    this.#form.subscribe({ formState: { values: true, errors: true }, callback })

  /** Has the subscribers look again at what is kept beside the form, by clearing an error that it never has. */
  notify(): void {
    this.#form.clearErrors('none')
  }

  get draft(): Draft {
    return this.#form.getValues() as unknown as Draft
  }

  /** The search that a draft stands for, without the fields that have an issue. */
  check(draft: Draft = this.draft): ReturnType<QbeModel['check']> {
    const { model, fields, timeZone } = this.#options
    return model.check({ ...fromDraft(draft, fields), timeZone })
  }

  errorAt(key: string): string | undefined {
    return this.#form.getFieldState(key).error?.message
  }

  setEntry(key: string, entry: Entry, isTyping: boolean): void {
    this.#form.setValue<string>(`entries.${key}`, entry)
    this.#form.clearErrors(key)
    this.#changed(isTyping ? key : undefined)
  }

  /** `typing` is the key of the control being typed in. */
  update(change: (draft: Draft) => Draft, typing?: string): void {
    this.#form.reset({ ...change(this.draft) })
    this.#changed(typing)
  }

  /** Fills the form without searching. */
  load(search: UncheckedSearch): void {
    this.cancel()
    this.applied = toDraft(this.#options.model.check(search), this.#options)
    this.#form.reset({ ...this.applied })
  }

  /** Follows `values`. A search that this form sent, however late it comes back, leaves it alone. */
  follow(search: UncheckedSearch): void {
    const id = this.#identify(this.#options.model.check(search))
    const at = this.#sent.indexOf(id, this.#sent.length > 1 ? 1 : 0)
    this.#sent = at < 0 ? [id] : this.#sent.slice(at)
    if (at < 0) this.load(search)
  }

  /** Whether a search was waiting. */
  cancel(): boolean {
    const wasWaiting = this.#typing !== undefined
    clearTimeout(this.#timer)
    this.#typing = undefined
    return wasWaiting
  }

  /** Text that an input method has yet to convert is not searched for. */
  setComposing(composing: boolean): void {
    this.#composing = composing
    if (this.#typing !== undefined) this.#changed(this.#typing)
  }

  showIssues(issues: readonly Issue[]): void {
    const { messages, model } = this.#options
    const general: string[] = []
    for (const issue of issues) {
      const message = describeIssue(issue, this.#options)
      const key = this.#locate(issue)
      const field = findField(model.describe().fields, String(issue.path[1]))
      if (key) this.#form.setError(key, { type: issue.code, message })
      else general.push(field ? messages.filter(messages.label(field), message) : message)
    }
    if (general[0]) this.#form.setError(ROOT, { message: general.join(' ') })
  }

  /** Sends the search, or else shows its issues and gives the key of the first. */
  submit(): string | undefined {
    const [issue] = this.#validate()
    if (issue) return this.#locate(issue) ?? ROOT
    this.#send(this.draft, {}, true)
    return undefined
  }

  #changed(typing?: string): void {
    const { debounce } = this.#options
    if (debounce === undefined) return
    this.cancel()
    this.#typing = typing
    if (typing === undefined) this.#searchLive({})
    else if (!this.#composing)
      this.#timer = setTimeout(() => this.#searchLive({ typing }), debounce)
  }

  /** A field with an issue keeps its last good value, so it does not hold up the others. */
  #searchLive(details: SubmitDetails): void {
    const entries = { ...this.draft.entries }
    for (const issue of this.#validate()) {
      const key = this.#locate(issue)
      if (key) entries[key] = this.applied.entries[key]
    }
    this.#send({ ...this.draft, entries }, details, false)
  }

  #validate(): Issue[] {
    this.cancel()
    const { issues } = this.check()
    this.#form.clearErrors()
    this.showIssues(issues)
    return issues
  }

  #send(draft: Draft, details: SubmitDetails, evenIfSame: boolean): void {
    const { issues, ...state } = this.check(draft)
    if (issues.length > 0) return
    const id = this.#identify(state)
    const isSame = id === this.#identify(this.check(this.applied)) && id === this.#sent.at(-1)
    this.applied = structuredClone(draft)
    this.notify()
    if (id !== this.#sent.at(-1)) this.#sent = [...this.#sent.slice(-20), id]
    if (evenIfSame || !isSame) this.#options.onSubmit?.(state, details)
  }

  #locate(issue: Issue): string | undefined {
    return locate(issue, this.draft, this.#options.fields)
  }

  /** The same for a search before and after it has been through a URL. */
  #identify({ criteria, orderBy }: SearchState): string {
    const params = this.#options.model.toSearchParams({ criteria, orderBy })
    params.sort()
    return params.toString()
  }
}
