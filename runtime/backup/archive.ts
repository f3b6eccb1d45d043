import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { PassThrough, type Readable, type Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { constants, createGunzip, createGzip, gunzipSync } from 'node:zlib';
import { extract, pack } from 'tar-stream';
import { codeOf } from '@/model/errors';

export interface Entry {
  name: string;
  content: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Thrown by a reader. Its message completes "The backup is damaged: …". */
export class Damage extends Error {}

// Tar wants each size in advance, so long content goes in pieces of this size. A shorter one is the last.
const PIECE_BYTES = 4 * 2 ** 20;
const CHECKSUM = 'sha256';

function pieceName(name: string, number: number): string {
  return number === 1 ? name : `${name}.part${number}`;
}

async function* piecesOf(content: Entry['content']): AsyncGenerator<Buffer> {
  let pending: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of content) {
    pending.push(chunk);
    size += chunk.length;
    if (size < PIECE_BYTES) continue;
    let rest = Buffer.concat(pending);
    for (; rest.length >= PIECE_BYTES; rest = rest.subarray(PIECE_BYTES)) yield rest.subarray(0, PIECE_BYTES);
    [pending, size] = [[rest], rest.length];
  }
  yield Buffer.concat(pending);
}

/** A gzipped tar file, whose last entry is a checksum of the rest. */
export async function writeArchive(
  entries: AsyncIterable<Entry>,
  output: Writable,
  signal: AbortSignal,
): Promise<void> {
  const tar = pack();
  const hash = createHash(CHECKSUM);
  const written = pipeline(tar as unknown as Readable, createGzip({ level: 1 }), output, { signal });
  const add = (name: string, piece: Buffer): Promise<void> =>
    new Promise((resolve, reject) => {
      tar
        .entry({ name, mode: 0o600 }, piece, (error) => (error ? reject(error) : resolve()))
        .on('error', reject);
    });

  async function fill(): Promise<void> {
    for await (const { name, content } of entries) {
      let number = 0;
      for await (const piece of piecesOf(content)) {
        hash.update(name).update(piece);
        await add(pieceName(name, ++number), piece);
      }
    }
    await add(CHECKSUM, Buffer.from(hash.digest('hex')));
    tar.finalize();
  }
  // Either's fault ends the other, and is then the one that the pipeline reports.
  await Promise.all([written, fill().catch((error: Error) => tar.destroy(error))]);
}

function startOf(path: string): Promise<Buffer> {
  return buffer(createReadStream(path, { end: 1_023 }));
}

function isGzip(start: Buffer): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

/** Tells another kind of file from a damaged archive. One that cannot be unzipped at all counts as the latter. */
export async function beginsWithEntry(path: string, name: string): Promise<boolean> {
  const start = await startOf(path);
  try {
    const plain = isGzip(start) ? gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }) : start;
    return plain.toString('latin1', 0, name.length) === name;
  } catch {
    return true;
  }
}

/** Reads an archive's entries in their order. Only `end` shows that they were all as written. */
export class ArchiveReader implements AsyncDisposable {
  private readonly tar = extract();
  private readonly pieces = this.tar[Symbol.asyncIterator]();
  private readonly hash: Hash = createHash(CHECKSUM);
  private readonly flowing: Promise<unknown>;
  private upcoming: { name: string; bytes: Buffer } | undefined;

  private constructor(
    path: string,
    isGzipped: boolean,
    private readonly signal: AbortSignal,
  ) {
    const unzip = isGzipped ? createGunzip() : new PassThrough();
    this.flowing = pipeline(createReadStream(path), unzip, this.tar as unknown as Writable).catch(
      (error: unknown) => error,
    );
  }

  /** Also one that a browser has unzipped on its way. */
  static async open(path: string, signal: AbortSignal): Promise<ArchiveReader> {
    return new ArchiveReader(path, isGzip(await startOf(path)), signal);
  }

  /** The name of the next entry, or undefined after the last. */
  async peek(): Promise<string | undefined> {
    this.upcoming ??= await this.nextPiece();
    if (!this.upcoming) throw new Damage('it is cut short');
    return this.upcoming.name === CHECKSUM ? undefined : this.upcoming.name;
  }

  /** The content of the next entry, which must be read to its end. */
  async *read(name: string): AsyncGenerator<Buffer> {
    for (let number = 1, isLast = false; !isLast; number += 1) {
      if ((await this.peek()) !== pieceName(name, number) || !this.upcoming)
        throw new Damage(`${pieceName(name, number)} is not in its place`);
      const { bytes } = this.upcoming;
      this.upcoming = undefined;
      this.hash.update(name).update(bytes);
      isLast = bytes.length < PIECE_BYTES;
      if (bytes.length > 0) yield bytes;
    }
  }

  async skip(name: string): Promise<void> {
    for await (const _ of this.read(name));
  }

  async end(): Promise<void> {
    const isWhole = !(await this.peek()) && this.upcoming?.bytes.toString() === this.hash.digest('hex');
    if (!isWhole || (await this.nextPiece())) throw new Damage('its content does not match its checksum');
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.tar.destroy(new Error('The reader was closed.'));
    await this.flowing;
  }

  private async nextPiece(): Promise<{ name: string; bytes: Buffer } | undefined> {
    this.signal.throwIfAborted();
    try {
      const { done, value } = await this.pieces.next();
      if (done) return undefined;
      if (value.header.size > PIECE_BYTES) throw new Error('A piece is too large.');
      return { name: value.header.name, bytes: await buffer(value as AsyncIterable<Buffer>) };
    } catch (error) {
      this.tar.destroy(error as Error);
      const cause = (await this.flowing) ?? error;
      if (codeOf(cause)?.startsWith('E') && !codeOf(cause)?.startsWith('ERR_')) throw cause;
      throw new Damage(
        /unexpected end/i.test(String(cause)) ? 'it is cut short' : 'some of its bytes have changed',
      );
    }
  }
}
