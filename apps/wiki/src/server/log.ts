import { messageOf } from '../terminal/run-command.ts'

/** Records a failure that the client is told nothing about. */
export function logError(error: unknown): void {
  console.error(`${new Date().toISOString()} ${messageOf(error)}`)
}
