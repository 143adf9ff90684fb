import { fork } from 'node:child_process'
import { once } from 'node:events'
import { Agent, get, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { json } from 'node:stream/consumers'
import { FIND_CASES } from './floor.ts'
import { checkEqual, race, type Contender } from '../common/measure.ts'
import { figure, report, times } from '../common/report.ts'

const CLIENTS = 32
const REQUESTS_EACH = 12

type Case = { name: string } & Record<'ours' | 'floor', Contender<unknown[]>>

export async function measureHttp(url: string): Promise<void> {
  const server = fork(new URL('http-server.ts', import.meta.url), [url])
  const agent = new Agent({ keepAlive: true })
  try {
    const [{ port }] = (await once(server, 'message')) as [AddressInfo]
    const call = async (procedure: string, input: unknown): Promise<unknown> => {
      const path = `/${procedure}?input=${encodeURIComponent(JSON.stringify(input))}`
      const [response] = (await once(
        get({ host: '127.0.0.1', port, path, agent }),
        'response',
      )) as [IncomingMessage]
      if (response.statusCode !== 200)
        throw new Error(`${procedure} answered ${String(response.statusCode)}.`)
      return ((await json(response)) as { result: { data: unknown } }).result.data
    }
    const cases: Case[] = Object.entries(FIND_CASES).map(([name, { input, values }]) => ({
      name,
      ours: async () =>
        ((await call('ours.find', input)) as { hits: { row: unknown }[] }).hits.map(
          ({ row }) => row,
        ),
      floor: async () => (await call('floor', { name, values })) as unknown[],
    }))
    for (const { name, ...contenders } of cases) await checkEqual(name, contenders)

    // The cheapest search alone is the harshest test: there, our own work is most of the cost.
    for (const [label, chosen] of [
      ['the six searches', cases],
      ['equality alone', cases.slice(0, 1)],
    ] as const) {
      const load = (side: 'ours' | 'floor') => (): Promise<unknown> =>
        Promise.all(
          Array.from({ length: CLIENTS }, async (_, client) => {
            for (let n = 0; n < REQUESTS_EACH; n++)
              await chosen[(client + n) % chosen.length]?.[side]()
          }),
        )
      const contenders = { ours: load('ours'), floor: load('floor') }
      await race(contenders) // warms the server
      const { ours, floor } = await race(contenders)
      const rate = (time: number): string => `${figure((CLIENTS * REQUESTS_EACH * 1000) / time)}/s`
      report({
        measure: `${CLIENTS} HTTP clients, ${label}`,
        ours: rate(ours),
        against: `hand-written ${rate(floor)}`,
        result: times(floor / ours),
        target: '0.8x',
        isMet: floor / ours >= 0.8,
      })
    }
  } finally {
    agent.destroy()
    server.disconnect()
  }
}
