import { QbeError } from '@qbe-kit/core'
import type { Database } from '@qbe-kit/pg'
import { sql } from '@qbe-kit/sql'
import { applyRegistries } from '../../schema/apply/apply-registry.ts'
import type { ApplyEvent } from '../../schema/apply/options.ts'
import { plural, textOf, type Command, type Flags } from '../command.ts'
import { withDatabase } from '../database.ts'
import { CliError } from '../failure.ts'
import { EXPORT_OPTION, loadRegistries } from '../load-registries.ts'

const PROGRESS_INTERVAL_MS = 3000

export const apply: Command = {
  args: ['MODULE'],
  summary: 'Make the extensions, stored words, columns and indexes',
  example: 'qbe apply books.ts --jobs 2',
  options: {
    'allow-rewrite': { help: 'Allow a step that locks and rewrites a table that has rows' },
    prune: { help: 'Also drop what apply made for removed helpers and other registries' },
    'setup-only': { help: 'Make only the extensions and functions, before the tables exist' },
    repair: { help: "Check every row's words against its text, online, and mend them" },
    jobs: { value: 'N', help: 'Fill a table of words on this many connections. Default: 1' },
    'rows-per-second': { value: 'N', help: 'Slow the fill down, for a busy server' },
    export: EXPORT_OPTION,
  },
  async run(invocation) {
    const { flags, envFile, signal, say } = invocation
    const registries = await loadRegistries(invocation)
    const setupOnly = flags['setup-only'] === true
    if (envFile) say(`Using the database of ${envFile}`)
    return withDatabase(async (db) => {
      let step: string | undefined
      let saidAt = performance.now()
      const timer = setInterval(() => void sayProgress(db, step, say), PROGRESS_INTERVAL_MS)
      try {
        const result = await applyRegistries(db, registries, {
          allowRewrite: flags['allow-rewrite'] === true,
          prune: flags.prune === true,
          setupOnly,
          repair: flags.repair === true,
          jobs: countOf(flags, 'jobs'),
          rowsPerSecond: countOf(flags, 'rows-per-second'),
          onFill({ done, total, secondsLeft }) {
            if (performance.now() - saidAt < PROGRESS_INTERVAL_MS) return
            saidAt = performance.now()
            const left =
              secondsLeft < 90 ? `${secondsLeft} s` : `${Math.round(secondsLeft / 60)} min`
            say(`... ${done} of about ${total} rows, ${left} left`)
          },
          signal,
          onProgress(event) {
            step = event.kind === 'step' ? event.sql : undefined
            const line = lineOf(event)
            if (line) say(line)
          },
        })
        const { length } = result.changes
        if (setupOnly) return { text: 'The extensions and functions are in place.', json: result }
        const text = length > 0 ? `Made ${plural(length, 'change')}.` : 'Already up to date.'
        return { text, json: result }
      } catch (error) {
        const needsRewrite = error instanceof QbeError && error.code === 'setup_required'
        throw needsRewrite ? new CliError('rewrite', error.message) : error
      } finally {
        clearInterval(timer)
      }
    })
  },
}

function countOf(flags: Flags, name: string): number | undefined {
  const text = textOf(flags[name])
  if (text === undefined) return undefined
  if (/^[1-9]\d*$/.test(text)) return Number(text)
  throw new CliError('usage', `--${name} needs a whole number above 0.`)
}

function lineOf({ kind, message, durationMs = 0 }: ApplyEvent): string | undefined {
  if (kind === 'warning') return `Warning: ${message}`
  if (kind !== 'done') return message
  return durationMs < 1000 ? undefined : `... done in ${(durationMs / 1000).toFixed(1)} s`
}

/** A long build says how far it is, and whether it is only waiting for older transactions. */
async function sayProgress(
  db: Database,
  statement: string | undefined,
  say: (line: string) => void,
): Promise<void> {
  if (statement === undefined) return
  const rows = await db
    .query<{ progress: string }>(
      sql`SELECT concat_ws(', ', phase,
          coalesce(100 * tuples_done / nullif(tuples_total, 0), 100 * blocks_done / nullif(blocks_total, 0)) || '%',
          'process ' || nullif(current_locker_pid, 0)) AS progress
        FROM pg_stat_progress_create_index p JOIN pg_stat_activity a USING (pid)
        WHERE p.datname = current_database() AND starts_with(${statement}, a.query)`,
    )
    .catch(() => [])
  for (const { progress } of rows) say(`... ${progress}`)
}
