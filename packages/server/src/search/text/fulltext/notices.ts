import type { Notice } from '@qbe-kit/core'
import { sql, type Fragment } from '@qbe-kit/sql'
import type { Call } from '../../call/call.ts'
import { asFound, type FoundRow } from '../../call/rows.ts'

export interface Notices {
  readonly columns: Fragment[]
  /** The conditions ride along with the page. Only an empty page needs a statement for them. */
  readonly read: (row: FoundRow | undefined) => Promise<Notice[]>
}

/** A long list of texts needs no notice for each. */
const MAX_RULES = 10

const NONE: Notices = { columns: [], read: () => Promise.resolve([]) }

export function planNotices(call: Call): Notices {
  const { plan } = call
  const ruled = plan.filters.filter(({ field }) => field.definition.notices)
  if (ruled.length === 0) return NONE
  const rules = ruled
    .flatMap(({ field, name, values }) =>
      values.flatMap(({ bound }) =>
        (field.definition.notices?.(bound, plan.context(field)) ?? []).map((rule) => ({
          ...rule,
          helper: name,
        })),
      ),
    )
    .slice(0, MAX_RULES)
  // As text, since the page is read with the app's loaders.
  const columns = rules.map(
    ({ when }, at) => sql`(${when})::text AS ${sql.raw(`qbe_notice_${at}`)}`,
  )
  return {
    columns,
    async read(first) {
      if (rules.length === 0) return []
      const row = first ?? asFound(await call.query(sql`SELECT ${sql.list(columns)}`))[0]
      const given = rules.filter((_, at) => row?.cell(`qbe_notice_${at}`) === 'true')
      return [
        ...new Map(
          given.map(({ code, message, helper }) => [
            `${helper} ${code}`,
            { code, message, helper },
          ]),
        ).values(),
      ]
    },
  }
}
