import type { CountResult } from '@qbe-kit/core'
import type { Call } from '../call/call.ts'
import { readAlone } from './passes.ts'

export async function countMatches(call: Call): Promise<CountResult> {
  const { count, accuracy } = await readAlone(call, [], [])
  return { count, accuracy }
}
