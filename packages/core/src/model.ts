import type { StandardSchemaV1 } from '@standard-schema/spec'
import { checkSearch, toOrderBy, type UncheckedSearch } from './criteria/check-search.ts'
import { toExample } from './criteria/example.ts'
import { toCriteria, type Checkable, type Fields } from './criteria/tree.ts'
import type { AnyCriteria, SearchState, Typed } from './criteria/types.ts'
import type { FieldDescription, QbeDescription } from './description.ts'
import { QbeError, type Issue } from './error.ts'
import type { UrlOptions } from './url/names.ts'
import { readSearchParams, type SearchParamsLike } from './url/read.ts'
import { writeSearchParams } from './url/write.ts'

/** The good fields of a search, read and pruned, and what was wrong with the others. */
export interface CheckedState<
  TCriteria = AnyCriteria,
  Sortable extends string = string,
> extends SearchState<TCriteria, Sortable> {
  issues: Issue[]
}

/** The part of a registry that needs no SQL: all that a form uses. */
export interface QbeModel<TCriteria = AnyCriteria, Sortable extends string = string> extends Typed<
  TCriteria,
  Sortable
> {
  /** The Standard Schema of the criteria. Its paths start at the criteria. */
  readonly schema: StandardSchemaV1<TCriteria>
  /** JSON with no SQL in it, from which a form renders as it does from the registry. */
  describe(): QbeDescription
  /** Reads any input without throwing. A field with an issue is left out. */
  check(search: UncheckedSearch): CheckedState<TCriteria, Sortable>
  /** Writes a search as `text=newt&stars.min=3&sort=-stars`. Throws `QbeError` on bad input. */
  toSearchParams(
    state: Partial<SearchState<TCriteria, Sortable>>,
    options?: UrlOptions,
  ): URLSearchParams
  /** Reads a search from a URL. Keeps the good fields, and ignores foreign parameters. */
  fromSearchParams(
    params: SearchParamsLike,
    options?: UrlOptions,
  ): CheckedState<TCriteria, Sortable>
  /** Criteria that find rows like one with these values. Other keys and nulls are passed over. */
  example(values: object): TCriteria
}

export function createModel(fields: Fields<Checkable>, description: QbeDescription): QbeModel {
  const check = (search: UncheckedSearch): CheckedState => {
    const { group, order, issues } = checkSearch(fields, description.limits, search)
    return { criteria: toCriteria(group), orderBy: toOrderBy(order), issues }
  }
  const validate = (input: unknown): StandardSchemaV1.Result<AnyCriteria> => {
    const { criteria, issues } = check({ criteria: input })
    if (issues.length === 0) return { value: criteria }
    return { issues: issues.map((issue) => ({ ...issue, path: issue.path.slice(1) })) }
  }
  return {
    schema: { '~standard': { version: 1, vendor: 'qbe-kit', validate } },
    describe: () => description,
    check,
    toSearchParams({ criteria, orderBy }, { prefix = '' } = {}) {
      const { group, order, issues } = checkSearch(fields, description.limits, {
        criteria,
        orderBy,
      })
      if (issues.length > 0) throw QbeError.invalid(issues)
      return writeSearchParams(group, order, prefix)
    },
    fromSearchParams(params, { prefix = '' } = {}) {
      const read = readSearchParams(fields, params, prefix)
      const state = check(read)
      return { ...state, issues: [...read.issues, ...state.issues] }
    },
    example: (values) => check({ criteria: toExample(fields, values) }).criteria,
  }
}

function describedFields(descriptions: readonly FieldDescription[]): Fields<Checkable> {
  return new Map(
    descriptions.map((about) => [
      about.name,
      { about, nested: about.fields && describedFields(about.fields) },
    ]),
  )
}

/**
 * Validation and URLs from `describe()`'s JSON, for a browser that should not see the SQL. A
 * helper's `input` schema is not in the JSON, so only the server applies it. A registry is
 * returned as it is.
 *
 * @example
 * ```ts
 * import { toModel, type QbeDescription } from '@qbe-kit/core'
 *
 * declare const description: QbeDescription
 * toModel(description).fromSearchParams('stars.min=3').criteria // { stars: { min: 3 } }
 * ```
 */
export function toModel(source: QbeModel | QbeDescription): QbeModel {
  return 'describe' in source ? source : createModel(describedFields(source.fields), source)
}
