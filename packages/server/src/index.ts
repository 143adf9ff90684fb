export { createSearch } from './search/create-search.ts'
export { createExportHandler, type ExportOptions } from './search/export/handler.ts'
export type { Scope, SearchLimits, SearchOptions, StatementEvent } from './search/options.ts'
export { searchProcedures, type SearchProcedures } from './search/procedures.ts'
export type {
  BoundSearch,
  CallOptions,
  CountInput,
  FacetsInput,
  FindInput,
  ScreenInput,
  Search,
  StreamInput,
  StreamOptions,
  SuggestInput,
} from './search/search.ts'
export { applyRegistry } from './schema/apply/apply-registry.ts'
export type { ApplyEvent, ApplyOptions, ApplyResult, FillProgress } from './schema/apply/options.ts'
