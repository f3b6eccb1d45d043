import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { codeOf, Refusal } from '@/model/errors';
import { megabytes } from '@/model/limits';

type Decoder = (bytes: Uint8Array, options: { maxOutputLength: number }) => Promise<Buffer>;

const unzip: Decoder = promisify(zlib.unzip);
const inflateRaw: Decoder = promisify(zlib.inflateRaw);

const DECODERS: ReadonlyMap<string, Decoder> = new Map<string, Decoder>([
  ['gzip', unzip],
  ['x-gzip', unzip],
  // Senders disagree on whether "deflate" has a zlib header, whose low four bits are 8.
  ['deflate', (bytes, options) => (((bytes[0] ?? 0) & 0x0f) === 8 ? unzip : inflateRaw)(bytes, options)],
  ['br', promisify(zlib.brotliDecompress)],
  ['zstd', promisify(zlib.zstdDecompress)],
]);

const MAX_ENCODINGS = 3;

export function tooLarge(subject: string, limitBytes: number): Refusal {
  const limit = limitBytes < 1024 * 1024 ? `${limitBytes / 1024} KB` : megabytes(limitBytes);
  return new Refusal('TOO_LARGE', `${subject} is larger than the limit of ${limit}.`);
}

/** Undoes a Content-Encoding, and stops at the limit however small the compressed bytes are. */
export async function decompress(
  given: Buffer,
  contentEncoding: string | undefined,
  subject: string,
  limitBytes: number,
): Promise<Buffer> {
  // Some senders put a charset in this header by mistake.
  const encodings = (contentEncoding?.toLowerCase().match(/[\w-]+/g) ?? []).filter(
    (name) => !/^(identity|none|utf-?8)$/.test(name),
  );
  let bytes = given;
  for (const encoding of given.length > 0 ? encodings.toReversed() : []) {
    const decode = encodings.length <= MAX_ENCODINGS && DECODERS.get(encoding);
    if (!decode) throw new Refusal('BAD_INPUT', `${subject} has the unknown encoding "${contentEncoding}".`);
    bytes = await decode(bytes, { maxOutputLength: limitBytes }).catch((error: unknown) => {
      if (codeOf(error) === 'ERR_BUFFER_TOO_LARGE')
        throw tooLarge(`${subject}, once decompressed,`, limitBytes);
      throw new Refusal('BAD_INPUT', `${subject} is marked as ${encoding}, but cannot be decompressed.`);
    });
  }
  return bytes;
}
