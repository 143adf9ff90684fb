import { cookies } from 'next/headers'

export const TEAMS = ['red', 'blue']

export interface Session {
  team: string | undefined
}

/** Stands for your authentication. Here anyone may be of either team. */
export async function readSession(): Promise<Session> {
  const team = (await cookies()).get('team')?.value
  return { team: TEAMS.find((known) => known === team) }
}
