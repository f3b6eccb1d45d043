import { mkdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { MemoryFiles } from '@/domain/resources/files/memory-files';
import { messageOf } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { FileHandle } from '@/model/run';
import type { FileToWrite } from '@/model/run-files';
import { say } from '../../runtime/machine/progress.mjs';
import { readBytes } from './io';

export async function fileAt(path: string): Promise<FileToWrite> {
  return { name: path === '-' ? '' : path, content: await readBytes(path, LIMITS.fileBytes) };
}

/** A file of an earlier run is replaced. Of two of this run with one name, the second gets a number. */
export async function saveFiles(files: MemoryFiles, handles: FileHandle[], folder: string): Promise<void> {
  const taken = new Set<string>();
  for (const file of handles) {
    const { name: stem, ext } = parse(file.name);
    let name = file.name;
    for (let number = 2; taken.has(name.toLowerCase()); number += 1) name = `${stem} (${number})${ext}`;
    taken.add(name.toLowerCase());
    const path = join(folder, name);
    try {
      await mkdir(folder, { recursive: true });
      await writeFile(path, files.bytesOf(file));
    } catch (error) {
      throw new Error(`Cannot save ${path}: ${messageOf(error)}`);
    }
    say(`Saved ${path}`);
  }
}
