import type { RawResult } from '../connection/pg-internals.ts'

export type Batch = Pick<RawResult, 'fields' | 'rows'>

export interface OpenCursor {
  read(count: number): Promise<Batch>
  /** Never rejects. */
  close(): Promise<void>
}
