export type { Control, ControlProps } from './controls/types.ts'
export type { ControlValue, Operator } from './draft/draft.ts'
export { useQbeFacet, useQbeSuggestions, type QbeFacetState } from './facets/use-facet.ts'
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
export { QbeActions } from './parts/actions.tsx'
export { QbeAlternatives } from './parts/alternatives.tsx'
export { QbeChips } from './parts/chips.tsx'
export { QbeField, QbeFields } from './parts/field.tsx'
export { QbeIssues } from './parts/issues.tsx'
export { QbeSort } from './parts/sort.tsx'
export { useQbeSearchContext } from './search/context.ts'
export { QbeCount } from './search/count.tsx'
export { QbeHits, type QbeHitsProps } from './search/hits.tsx'
export { QbeNotices } from './search/notices.tsx'
export { QbePager } from './search/pager.tsx'
export { QbeSearch, type QbeSearchProps } from './search/qbe-search.tsx'
export { QbeSimilar } from './search/similar.tsx'
export { QbeSnippet } from './search/snippet.tsx'
export type { QbeClient } from './search/source.ts'
export {
  useQbeSearch,
  type QbeSearchHandle,
  type QbeSearchOptions,
} from './search/use-qbe-search.ts'
export type { FormMessages } from './text/form-messages.ts'
export type { SearchMessages } from './text/search-messages.ts'
export type { QbeUrl } from './url/location.ts'
