import { fileURLToPath } from 'node:url'

// This file is one folder below the workspace both as source (src/) and when built (dist/).
const inWorkspace = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url))

export const workspaceDir = inWorkspace('.')
export const clientDir = inWorkspace('dist/client')
export const migrationsDir = inWorkspace('migrations')
export const defaultDataDir = inWorkspace('../../.data')
