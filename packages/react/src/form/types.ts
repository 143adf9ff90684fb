import type { ControlKind, Criteria, Issue, OrderBy, QbeDescription } from '@qbe-kit/core'
import type { Control } from '../controls/types.ts'
import type { QbeLookup } from '../names/types.ts'
import type { FormComponents } from '../parts/components.ts'
import type { FormMessages } from '../text/form-messages.ts'
import type { SubmitDetails } from './store.ts'

/** A registry, or the JSON of its `describe()`. */
export type QbeSource = QbeDescription | { describe(): QbeDescription }

/** The name of one of a registry's helpers. */
export type FieldName<Registry> = Exclude<keyof Criteria<Registry> & string, `$${string}`>

/** A search of this registry. */
export interface QbeState<Registry = QbeSource> {
  criteria: Criteria<Registry>
  orderBy: OrderBy<Registry>
}

/** A search to show. What `fromSearchParams` returns fits, and its issues are shown. */
export type QbeValues<Registry = QbeSource> = Partial<QbeState<Registry>> & {
  readonly issues?: readonly Issue[]
}

/** How a form looks and reads. `<QbeForm>` and `<QbeSearch>` both take these. */
export interface QbeDisplayOptions<Registry = QbeSource> {
  /** A registry, or the JSON of its `describe()`. */
  readonly qbe: Registry
  /** The fields to show, in order. Criteria for the others are kept, as chips. Default: all. */
  readonly fields?: readonly FieldName<NoInfer<Registry>>[]
  /** Your own control for every field of a kind. */
  readonly controls?: Partial<Record<ControlKind, Control>>
  /** Your own control for one field, such as `stars` or `reviews.stars`. */
  readonly fieldControls?: {
    readonly [Name in FieldName<NoInfer<Registry>> as Name | `${Name}.${string}`]?: Control
  }
  /** Your design system's button, input, label, select, checkbox and chip, for every part. */
  readonly components?: Partial<FormComponents>
  /** The names of references, from `lookupFrom` or `defineLookup`. `<QbeSearch>` needs none. */
  readonly lookup?: QbeLookup
  /** `false` hides the choice of exclude, all of and is empty. */
  readonly operators?: boolean
  /** `false` hides "Add an alternative (OR)". */
  readonly alternatives?: boolean
  /** How numbers, dates and lists are read and written. Default: the browser's. */
  readonly locale?: string
  /** The IANA zone in which a date is a whole day. Default: the browser's. */
  readonly timeZone?: string
  /** Put before the name of every input and URL parameter, so that two forms can share a page. */
  readonly prefix?: string
}

/** What {@link useQbeForm} takes. */
export interface QbeFormOptions<Registry = QbeSource> extends QbeDisplayOptions<Registry> {
  /** Gets each valid search, pruned of blanks. Without it, the form navigates with a GET. */
  readonly onSubmit?: (state: QbeState<NoInfer<Registry>>, details: SubmitDetails) => void
  /** The search to start from. Reset empties the form; it does not return to this. */
  readonly defaultValues?: QbeValues<NoInfer<Registry>>
  /** The search to show. The form follows it when its content changes. */
  readonly values?: QbeValues<NoInfer<Registry>>
  /** More issues to show at their fields, such as the server's. */
  readonly issues?: readonly Issue[]
  /** Search as you type, after a pause of this many milliseconds. */
  readonly debounce?: number
  /** Your own words for any of the form's strings. */
  readonly messages?: Partial<FormMessages>
}

/** A form, as {@link useQbeForm} and {@link useQbeFormContext} give it. */
export interface QbeFormHandle<Registry = QbeSource> {
  /** The id of the `<form>` element, which every input names in its `form` attribute. */
  readonly id: string
  /** Sends the search, or shows its issues and focuses the first. */
  readonly submit: () => void
  /** Empties the form and sends the empty search. */
  readonly reset: () => void
  /** Fills the form and sends the search. */
  readonly search: (state: Partial<QbeState<Registry>>) => void
}
