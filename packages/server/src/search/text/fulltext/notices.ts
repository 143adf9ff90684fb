import type { Notice, RankRequest } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'

interface NoticeRules {
  readonly conditions: Fragment[]
  /** The conditions are read with the page. Only an empty page needs a statement for them. */
  readonly read: (cells: readonly (string | null)[] | undefined) => Promise<Notice[]>
}

/** A long list of texts needs no notice for each. */
const MAX_RULES = 10

export function noticeRules({ name, field, filters, context, query }: RankRequest): NoticeRules {
  const rules = filters
    .flatMap(({ values }) => values)
    .slice(0, MAX_RULES)
    .flatMap(({ bound }) => field.definition.notices?.(bound, context) ?? [])
  const conditions = rules.map(({ when }) => when)

  async function evaluate(): Promise<(string | null)[]> {
    const texts = sql.list(conditions.map((when) => sql`(${when})::text`))
    const [row] = await query<{ cells: (string | null)[] }>(
      sql`SELECT json_build_array(VARIADIC ARRAY[${texts}]) AS cells`,
    )
    return row?.cells ?? []
  }

  return {
    conditions,
    async read(given) {
      if (rules.length === 0) return []
      const cells = given ?? (await evaluate())
      const byCode = new Map(
        rules.filter((_, at) => cells[at] === 'true').map((rule) => [rule.code, rule]),
      )
      return Array.from(byCode.values(), ({ code, message }) => ({ code, message, helper: name }))
    },
  }
}
