import type { Command, Option } from './command.ts'

export const COMMON_OPTIONS: Readonly<Record<string, Option>> = {
  env: { value: 'FILE', help: 'Read variables from this file. Default: .env.local and .env' },
  json: { help: 'Print the result, or the error, as JSON' },
  help: { help: 'Show this help' },
}

function table(rows: readonly (readonly [string, string])[]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length))
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)
}

const optionLines = (options: Command['options']): string[] =>
  table(
    Object.entries(options).map(([name, { value, help }]) => [
      value ? `--${name} ${value}` : `--${name}`,
      help,
    ]),
  )

export const usageOf = (name: string, { args }: Command): string => ['qbe', name, ...args].join(' ')

export function commandHelp(name: string, command: Command): string {
  return [
    `Usage: ${usageOf(name, command)} [options]`,
    '',
    `${command.summary}.`,
    '',
    'Options:',
    ...optionLines({ ...command.options, ...COMMON_OPTIONS }),
    '',
    'Example:',
    `  ${command.example}`,
  ].join('\n')
}

export function generalHelp(commands: ReadonlyMap<string, Command>): string {
  return [
    'Usage: qbe COMMAND [options]',
    '',
    ...table([...commands].map(([name, command]) => [usageOf(name, command), command.summary])),
    '',
    'MODULE is a TypeScript or JavaScript file that exports registries.',
    'The database is the one in DATABASE_URL. `qbe COMMAND --help` lists its options.',
    '',
    'Options:',
    ...optionLines({ ...COMMON_OPTIONS, version: { help: 'Show the version' } }),
    '',
    'Exit codes:',
    ...table([
      ['0', 'Success'],
      ['1', 'A statement failed, or doctor found an error'],
      ['2', 'Bad arguments, module, table or search'],
      ['3', 'No connection to the database'],
      ['4', 'apply needs --allow-rewrite'],
    ]),
  ].join('\n')
}
