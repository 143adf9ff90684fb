import { sql } from '@qbe-kit/sql'
import type { ServerSettings } from './call.ts'

/** In kilobytes. At the default 4 MB, a common word's bitmap turns lossy and counts four times slower. */
const LEAST_WORK_MEM = 32_768

/**
 * For text, counts and large searches. PostgreSQL overestimates samples and unnested arrays so far
 * that it compiles them, which takes longer than running them.
 */
export const WITHOUT_JIT: ServerSettings = {
  jit: 'off',
  work_mem: sql`greatest(pg_size_bytes(current_setting('work_mem')) / 1024, ${LEAST_WORK_MEM})::text`,
}

/**
 * For a ranker's calls. The planner expects thousands of rows of look-ups that give a few, and starting
 * a worker takes longer than they do. At 50 times the default price, a long scan still gets workers.
 */
export const FOR_LOOK_UPS: ServerSettings = { ...WITHOUT_JIT, parallel_setup_cost: '50000' }
