import { PassThrough, pipeline } from 'node:stream'
import { createGunzip } from 'node:zlib'
import unbzip2 from 'unbzip2-stream'
import { InputError } from '../source.ts'
import { peekBytes } from './peek.ts'

const unpackers = [
  { name: 'gzip', magic: '1f8b', create: createGunzip },
  { name: 'bzip2', magic: '425a68', create: unbzip2 },
]

const otherArchives = { zip: '504b0304', '7z': '377abcaf', xz: 'fd377a58', zstd: '28b52ffd' }

/** Unpacks gzip and bzip2. They are known by their first bytes, as browsers rename downloads. */
export async function* decompress(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  const { head, whole } = await peekBytes(source)
  const start = head.toString('hex', 0, 4)
  const archive = Object.entries(otherArchives).find(([, magic]) => start === magic)
  if (archive) throw new InputError(`this is a ${archive[0]} archive; unpack it first`)

  const unpacker = unpackers.find(({ magic }) => start.startsWith(magic))
  if (!unpacker) {
    yield* whole
    return
  }
  try {
    // A failure anywhere in the pipeline destroys its last stream, and so is thrown here.
    yield* pipeline(whole, unpacker.create(), new PassThrough(), () => undefined)
  } catch {
    throw new InputError(`the ${unpacker.name} data is damaged or cut short`)
  }
}
