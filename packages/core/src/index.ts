export type { UncheckedSearch } from './criteria/check-search.ts'
export type {
  AnyCriteria,
  Criteria,
  CriteriaOf,
  Criterion,
  OrderBy,
  OrderOf,
  SearchState,
  All,
  Bounds,
  Missing,
  Range,
} from './criteria/types.ts'
export type {
  ControlKind,
  FieldDescription,
  Limits,
  Primitive,
  QbeDescription,
  ValueType,
} from './description.ts'
export { QbeError, type Issue, type IssueCode, type Path, type QbeErrorCode } from './error.ts'
export type { Expression } from './expressions/resolve.ts'
export { wordsOf } from './expressions/words.ts'
export { contains, type ContainsOptions } from './helpers/contains.ts'
export { defineHelper, type Helper } from './helpers/define-helper.ts'
export type {
  FacetSource,
  HelperContext,
  HelperSource,
  IndexDefinition,
  NoticeRule,
  Reference,
  Requirement,
  Spelling,
  TableName,
} from './helpers/definition.ts'
export { fulltext, type FulltextOptions } from './helpers/fulltext.ts'
export { match } from './helpers/match.ts'
export { prefix, type PrefixOptions } from './helpers/prefix.ts'
export { reference, type ReferenceOptions } from './helpers/reference.ts'
export { related, type RelatedOptions } from './helpers/related.ts'
export { scalar, type ScalarOptions } from './helpers/scalar.ts'
export { sqlHelper } from './helpers/sql-helper.ts'
export { textSearch, type TextSearchOptions } from './helpers/text-search.ts'
export { textArray, type TextArrayOptions } from './helpers/text-array.ts'
export { toModel, type CheckedState, type QbeModel } from './model.ts'
export type { DdlStep } from './registry/ddl-step.ts'
export { defineQbe, type QbeOptions } from './registry/define-qbe.ts'
export type {
  Circumstances,
  Field,
  Filter,
  HelperDefinition,
  OrderTerm,
  Plan,
  Qbe,
  Ranker,
  RankRequest,
  SqlOptions,
} from './registry/qbe.ts'
export type { HitDetails, IndexSample, Ranking, Tier } from './registry/ranking.ts'
export type {
  Accuracy,
  Bucket,
  CountResult,
  Facet,
  FacetValue,
  FindResult,
  Hit,
  Notice,
  ScreenResult,
  SnippetPart,
} from './results.ts'
export type { WeightedFields } from './text-search/fields.ts'
export type { Term as TextTerm, TextQuery } from './text-search/query/tree.ts'
export type { SearchedText } from './text-search/searched-text.ts'
export type { WordsTable } from './text-search/words/words-table.ts'
export type { UrlOptions } from './url/names.ts'
export type { SearchParamsLike } from './url/read.ts'
export { cleanText } from './values/clean-text.ts'
export { nearestName } from './values/nearest.ts'
export { formatQuery } from './query-line/format-query.ts'
export { parseQuery } from './query-line/parse-query.ts'
export { scanQuery, type QueryToken } from './query-line/scan.ts'
export {
  loadSearch,
  type LoadedSearch,
  type LoadOptions,
  type ScreenSource,
} from './url/load-search.ts'
export { resolveDate } from './values/relative-date.ts'
