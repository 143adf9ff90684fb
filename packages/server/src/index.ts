export { createSearch } from './create-search.ts'
export { createExportHandler, type ExportOptions } from './export/handler.ts'
export type { Scope, SearchLimits, SearchOptions, StatementEvent } from './options.ts'
export { searchProcedures, type SearchProcedures } from './procedures.ts'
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
} from './search.ts'
export { applyRegistry } from './schema/apply/apply-registry.ts'
export type { ApplyEvent, ApplyOptions, ApplyResult } from './schema/apply/options.ts'
