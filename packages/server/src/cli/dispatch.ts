import { parseArgs } from 'node:util'
import manifest from '../../package.json' with { type: 'json' }
import { textOf, type Command, type Invocation, type Outcome } from './command.ts'
import { apply } from './commands/apply.ts'
import { doctor } from './commands/doctor.ts'
import { explain } from './commands/explain.ts'
import { init } from './commands/init.ts'
import { printSql } from './commands/sql.ts'
import { loadEnvironment } from './environment.ts'
import { CliError, messageOf } from './failure.ts'
import { commandHelp, COMMON_OPTIONS, generalHelp, usageOf } from './help.ts'

const COMMANDS = new Map(Object.entries({ init, sql: printSql, apply, doctor, explain }))

const showing = (help: string): Outcome => ({ text: help, json: { help } })

export async function dispatch(
  argv: readonly string[],
  terminal: Pick<Invocation, 'say' | 'signal'>,
): Promise<Outcome> {
  const wantsHelp = argv.includes('--help') || argv.includes('-h')
  const name = argv.find((word) => !word.startsWith('-'))
  if (name === undefined || name === 'help') {
    const { version } = manifest
    if (argv.includes('--version')) return { text: version, json: { version } }
    if (wantsHelp || name) return showing(generalHelp(COMMANDS))
  }
  const command = COMMANDS.get(name ?? '')
  if (name === undefined || !command) {
    const problem = name === undefined ? 'Name a command' : `"${name}" is not a command`
    throw new CliError('usage', `${problem}: ${[...COMMANDS.keys()].join(', ')}. See qbe --help.`)
  }
  if (wantsHelp) return showing(commandHelp(name, command))
  const { args, flags } = parse(name, command, argv)
  return command.run({ args, flags, envFile: loadEnvironment(textOf(flags.env)), ...terminal })
}

function parse(
  name: string,
  command: Command,
  argv: readonly string[],
): Pick<Invocation, 'args' | 'flags'> {
  const refuse = (problem: string): never => {
    throw new CliError(
      'usage',
      `${problem}. Usage: ${usageOf(name, command)}; see qbe ${name} --help.`,
    )
  }
  const options = Object.fromEntries(
    Object.entries({ ...command.options, ...COMMON_OPTIONS }).map(([option, { value }]) => [
      option,
      { type: value ? 'string' : 'boolean' } as const,
    ]),
  )
  let parsed
  try {
    parsed = parseArgs({ args: [...argv], options, allowPositionals: true })
  } catch (error) {
    return refuse(messageOf(error).replace(/\.( .*)?$/, ''))
  }
  const args = parsed.positionals.slice(1)
  const missing = command.args.find((arg, at) => !arg.startsWith('[') && !args[at])
  if (missing) refuse(`${missing} is missing`)
  if (args.length > command.args.length) refuse('Too many arguments')
  return { args, flags: parsed.values }
}
