import type { QbeClient } from '../search/source.ts'
import type { FindNames, Named } from './types.ts'

export function namesFrom(client: Pick<QbeClient, 'facets' | 'suggest'>): FindNames {
  return async ({ name, keys, text }) => {
    if (!keys) return client.suggest.query({ name, text } as never, {})
    // A facet has the chosen keys, whatever its limit.
    const input = { names: [name], criteria: { [name]: keys }, limit: 1 }
    const facets = await client.facets.query(input as never, {})
    return (facets[name]?.values ?? []) as Named[]
  }
}
