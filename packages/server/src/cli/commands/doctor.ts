import { withConnection } from '../../schema/connection.ts'
import { examine, type Examination } from '../../schema/doctor/examine.ts'
import type { Finding } from '../../schema/doctor/finding.ts'
import { plural, type Command } from '../command.ts'
import { withDatabase } from '../database.ts'
import { oneLine } from '../failure.ts'
import { EXPORT_OPTION, loadRegistries } from '../load-registries.ts'

const LEVELS = ['error', 'warning', 'note'] as const

export const doctor: Command = {
  args: ['MODULE'],
  summary: 'Check each helper against the database',
  example: 'qbe doctor books.ts --strict',
  options: { strict: { help: 'Fail on warnings too' }, export: EXPORT_OPTION },
  async run(invocation) {
    const registries = await loadRegistries(invocation)
    const examinations = await withDatabase((pool) =>
      withConnection(pool, invocation.signal, (db) => examine(db, registries)),
    )
    const findings = examinations.flatMap((each) =>
      each.findings.map((finding) => ({ registry: each.name ?? 'default', ...finding })),
    )
    const count = (level: Finding['level']): number =>
      findings.filter((finding) => finding.level === level).length
    const failed = count('error') > 0 || (invocation.flags.strict === true && count('warning') > 0)
    const summary = LEVELS.map((level) => plural(count(level), level)).join(', ')
    const text = [...examinations.flatMap(reportLines), `${summary}.`].join('\n')
    return { text, json: { ok: !failed, findings }, failed }
  },
}

function reportLines({ name = 'default', table, helpers, findings }: Examination): string[] {
  const width = Math.max('(table)'.length, ...helpers.map((helper) => helper.length))
  const row = (label: string, level: string, text: string): string =>
    `  ${label.padEnd(width)}  ${level.padEnd(7)}  ${oneLine(text)}`.trimEnd()
  const rows = [null, ...helpers].flatMap((helper) => {
    const own = LEVELS.flatMap((level) =>
      findings.filter((finding) => finding.helper === helper && finding.level === level),
    )
    if (own.length === 0) return helper === null ? [] : [row(helper, 'ok', '')]
    return own.flatMap(({ level, message, fix }) => [
      row(helper ?? '(table)', level, message),
      row('', '', `Fix: ${fix}`),
    ])
  })
  return [oneLine(`${name} on ${table}`), ...rows, '']
}
