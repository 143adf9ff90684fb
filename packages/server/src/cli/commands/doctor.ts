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
    const shown = examinations.map(foldUnused)
    const count = (level: Finding['level']): number =>
      shown.flatMap((each) => each.findings).filter((finding) => finding.level === level).length
    const failed = count('error') > 0 || (invocation.flags.strict === true && count('warning') > 0)
    const summary = LEVELS.map((level) => plural(count(level), level)).join(', ')
    const text = [...shown.flatMap(reportLines), `${summary}.`].join('\n')
    return { text, json: { ok: !failed, findings }, failed }
  },
}

/** Just after `apply` every index is unused, and a note for each would bury the other findings. */
function foldUnused(examination: Examination): Examination {
  const unused = examination.findings.filter(({ code }) => code === 'unused_index')
  if (unused.length < 2) return examination
  const helpers = [...new Set(unused.map(({ helper }) => helper ?? 'the table'))].join(', ')
  const folded: Finding = {
    helper: null,
    level: 'note',
    code: 'unused_index',
    message: `some indexes are unused so far, by this server's statistics: those of ${helpers}`,
    fix: 'None if they are new. Give index: false to a helper that nobody searches by; --json names each index.',
  }
  const others = examination.findings.filter((finding) => !unused.includes(finding))
  return { ...examination, findings: [folded, ...others] }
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
