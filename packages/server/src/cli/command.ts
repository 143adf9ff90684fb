/** The options of a command line, by their long names. */
export type Flags = Readonly<Partial<Record<string, string | boolean>>>

export interface Invocation {
  readonly args: readonly string[]
  readonly flags: Flags
  /** The env file that named the database, if one did. */
  readonly envFile?: string
  readonly signal: AbortSignal
  /** Prints a line of progress. With `--json` it goes to standard error. */
  readonly say: (line: string) => void
}

export interface Outcome {
  /** For standard output. */
  readonly text: string
  /** In its place with `--json`. */
  readonly json: object
  readonly failed?: boolean
}

export interface Option {
  /** What the help calls its value. An option without one is a switch. */
  readonly value?: string
  readonly help: string
}

export interface Command {
  /** As the help shows them. One in brackets may be left out. */
  readonly args: readonly string[]
  readonly summary: string
  readonly example: string
  readonly options: Readonly<Record<string, Option>>
  readonly run: (invocation: Invocation) => Promise<Outcome>
}

export const textOf = (flag: Flags[string]): string | undefined =>
  typeof flag === 'string' ? flag : undefined

export const plural = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`
