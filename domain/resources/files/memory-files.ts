import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import type { FileHandle } from '@/model/run';
import { type FileToWrite, fileIsGone, type RunFiles } from '@/model/run-files';
import { Metered } from './metered';
import { newHandle } from './new-file';

/** The files of a run that no server stores. */
export class MemoryFiles implements RunFiles {
  private readonly files = new Map<string, { handle: FileHandle; bytes: Buffer }>();
  private readonly stored = new Map<string, FileHandle>();

  async write({ name, mediaType, content }: FileToWrite): Promise<FileHandle> {
    const empty = newHandle(name, mediaType);
    const bytes = await buffer(new Metered(empty.name, content));
    const handle = { ...empty, size: bytes.length };
    this.files.set(handle.id, { handle, bytes });
    return handle;
  }

  /** Adds a file as if it were on the Files page. */
  async store(file: FileToWrite): Promise<FileHandle> {
    const handle = await this.write(file);
    this.stored.set(handle.name, handle);
    return handle;
  }

  bytesOf(file: FileHandle): Buffer {
    const found = this.files.get(file.id);
    if (!found) throw fileIsGone(file);
    return found.bytes;
  }

  async read(file: FileHandle): Promise<Readable> {
    return Readable.from([this.bytesOf(file)], { objectMode: false });
  }

  async find(idOrName: string): Promise<FileHandle | undefined> {
    return this.files.get(idOrName)?.handle ?? this.stored.get(idOrName.normalize());
  }
}
