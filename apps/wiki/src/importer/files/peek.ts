/** Reads a stream's first chunks, until `isEnough`, and gives them with the stream still whole. */
export async function peek<Chunk>(
  source: AsyncIterable<Chunk>,
  isEnough: (head: Chunk[]) => boolean,
): Promise<{ head: Chunk[]; whole: AsyncIterable<Chunk> }> {
  const iterator = source[Symbol.asyncIterator]()
  const head: Chunk[] = []
  while (!isEnough(head)) {
    const next = await iterator.next()
    if (next.done) break
    head.push(next.value)
  }
  async function* whole(): AsyncGenerator<Chunk> {
    try {
      yield* head
      yield* { [Symbol.asyncIterator]: () => iterator }
    } finally {
      await iterator.return?.()
    }
  }
  return { head, whole: whole() }
}

/** The first kilobyte or more of a stream of bytes, and the stream still whole. */
export async function peekBytes(
  source: AsyncIterable<Buffer>,
): Promise<{ head: Buffer; whole: AsyncIterable<Buffer> }> {
  const { head, whole } = await peek(source, (chunks) => Buffer.concat(chunks).length >= 1024)
  return { head: Buffer.concat(head), whole }
}
