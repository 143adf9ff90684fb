import { QbeError } from '@qbe-kit/core'

/** A posted form. Reading stops at the limit, whatever the request says its length is. */
export async function readForm(request: Request, max: number): Promise<URLSearchParams> {
  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length
    if (size > max) {
      const message = `At most ${max} bytes are allowed (the maxBodySize limit).`
      const params = { limit: 'maxBodySize', max }
      throw QbeError.invalid([{ path: [], code: 'limit_exceeded', message, params }])
    }
    chunks.push(chunk)
  }
  return new URLSearchParams(Buffer.concat(chunks).toString())
}
