export type { Control, ControlProps } from './controls/types.ts'
export type { ControlValue, Operator } from './draft/draft.ts'
export { useQbeFacet, type QbeFacetState } from './facets/use-facet.ts'
export { useQbeSuggestions } from './facets/use-suggestions.ts'
export { useQbeFormContext } from './form/context.ts'
export { QbeForm, type QbeFormProps } from './form/qbe-form.tsx'
export type { SubmitDetails } from './form/store.ts'
export type {
  FieldName,
  QbeFormHandle,
  QbeFormOptions,
  QbeSource,
  QbeState,
  QbeValues,
} from './form/types.ts'
export { useQbeField, type QbeFieldState } from './form/use-qbe-field.ts'
export { useQbeForm } from './form/use-qbe-form.ts'
export { defineLookup, lookupFrom } from './names/lookup.ts'
export type { LookupQuery, Named, NameSource, QbeLookup } from './names/types.ts'
export { QbeActions } from './parts/actions.tsx'
export { QbeAlternatives } from './parts/alternatives.tsx'
export { QbeChips } from './parts/chips.tsx'
export type {
  ButtonProps,
  CheckboxProps,
  ChipProps,
  FormComponents,
  SelectProps,
} from './parts/components.ts'
export { QbeField, QbeFields } from './parts/field.tsx'
export { QbeIssues } from './parts/issues.tsx'
export { QbeSort } from './parts/sort.tsx'
export type { QbeClient, QbeQueryClient } from './search/client.ts'
export { useQbeSearchContext } from './search/context.ts'
export { QbeCount } from './search/count.tsx'
export { QbeHit } from './search/hit.tsx'
export { QbeHits, type QbeHitsProps } from './search/hits.tsx'
export { QbeNotices } from './search/notices.tsx'
export type { PageLink, PagerProps } from './search/pager-props.ts'
export { QbePager, type SearchComponents } from './search/pager.tsx'
export { QbeSearch, type QbeSearchProps } from './search/qbe-search.tsx'
export { QbeSimilar } from './search/similar.tsx'
export { QbeSnippet } from './search/snippet.tsx'
export { QbeTable, type QbeColumn, type QbeTableProps } from './search/table.tsx'
export type { QbeSearchHandle, QbeSearchOptions, QbeSearchResult } from './search/types.ts'
export { useQbeSearch } from './search/use-qbe-search.ts'
export type { FormMessages } from './text/form-messages.ts'
export type { SearchMessages } from './text/search-messages.ts'
export type { QbeUrl } from './url/location.ts'
