import { decodeText } from '@/model/decode-text';
import { StepError } from '@/model/errors';
import { mediaTypeOfName } from '@/model/file-names';
import { megabytes } from '@/model/limits';
import type { RunnerContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_TOO_LARGE, unreadable } from '@/model/run-files';
import { readWhole } from '../../files/read-whole';
import { isDocument, readDocument } from '../../ocr/read-document';
import type { ReadingConfig } from '../fields';

/** A file as a model gets it: as text, or as it is. */
export type ReadFile = { name: string; text: string } | SentFile;
export type SentFile = { name: string; mediaType: string; bytes: Uint8Array };

// Providers take requests of 20 to 50 MB, and base64 adds a third.
export const MOST_SENT_BYTES = 20 * 1024 * 1024;

const TEXT_TYPE = /^text\/|^message\/|[/+](json|xml|yaml|x-ndjson)$/;

// The types that every provider takes.
const SIGNATURES: Record<string, RegExp> = {
  'image/png': /^\x89PNG/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/webp': /^RIFF.{4}WEBP/s,
  'application/pdf': /%PDF-\d/,
};

function isText({ name, mediaType }: FileHandle): boolean {
  return [mediaType, mediaTypeOfName(name)].some((type) => TEXT_TYPE.test(type));
}

export function isReadable(file: FileHandle): boolean {
  return isDocument(file) || isText(file);
}

/** Reads a step's files, within one limit for them all. */
export class FileReading {
  private sentBytes = 0;

  constructor(private readonly context: RunnerContext<ReadingConfig>) {}

  async read(file: FileHandle, { asText = false } = {}): Promise<ReadFile> {
    const { runOcrOnAttachments, runTableExtraction } = this.context.config;
    if (!isReadable(file))
      throw unreadable(file.name, 'is no text, PDF or image, so a model cannot read it.');
    if (!isDocument(file)) return { name: file.name, text: this.decoded(file, await this.bytesOf(file)) };
    const sent = asText || runOcrOnAttachments || runTableExtraction ? undefined : await this.asItIs(file);
    return sent ?? this.recognised(file);
  }

  /** Undefined unless its bytes are of a type that can be sent, whatever its name says. */
  async asItIs(file: FileHandle): Promise<SentFile | undefined> {
    const bytes = await this.bytesOf(file);
    const start = bytes.toString('latin1', 0, 1024);
    const [mediaType] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
    return mediaType ? { name: file.name, mediaType, bytes } : undefined;
  }

  private bytesOf(file: FileHandle): Promise<Buffer> {
    this.sentBytes += file.size;
    if (this.sentBytes <= MOST_SENT_BYTES) return readWhole(this.context, file, MOST_SENT_BYTES);
    throw new StepError(
      FILE_TOO_LARGE,
      `With the file "${file.name}", a model would be sent more than the limit of ${megabytes(MOST_SENT_BYTES)}. ` +
        'Choose fewer "attachments", or turn on "runOcrOnAttachments".',
    );
  }

  private decoded({ name }: FileHandle, bytes: Buffer): string {
    try {
      return decodeText(bytes, name);
    } catch {
      this.context.log('warn', `The file "${name}" is not UTF-8, and is read as Windows-1252.`);
      return decodeText(bytes, name, 'windows-1252');
    }
  }

  private async recognised(file: FileHandle): Promise<ReadFile> {
    const { ocrMethod: method, runTableExtraction } = this.context.config;
    const { text, tables } = await readDocument(this.context, file, { method });
    if (text === '') this.context.log('warn', `No text was found in "${file.name}".`);
    const asRows = (runTableExtraction ? tables : []).map(
      ({ page, rows }) =>
        `A table of page ${page} again, by cells:\n${rows.map((cells) => cells.join(' | ')).join('\n')}`,
    );
    return { name: file.name, text: [text, ...asRows].join('\n\n') };
  }
}
