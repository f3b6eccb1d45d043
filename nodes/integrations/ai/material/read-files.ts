import { StepError } from '@/model/errors';
import { LIMITS, megabytes } from '@/model/limits';
import type { SendContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { FILE_TOO_LARGE, unreadable } from '@/model/run-files';
import { readDocument } from '@/nodes/core/ocr/read-document';
import { readMailFile } from '@/nodes/integrations/mail/reading/read-file';
import { isDocument, isMail, kindOf } from '@/nodes/kit/files/file-kind';
import { readWhole } from '@/nodes/kit/files/read-whole';
import type { ReadingConfig } from '../model/fields';
import { asText } from './as-text';
import { fileText } from './file-text';

/** A file as a model gets it: as text, or as it is. */
export type ReadFile = { name: string; text: string } | SentFile;
export type SentFile = { name: string; mediaType: string; bytes: Uint8Array };

// Providers take requests of 20 to 50 MB, and base64 adds a third.
const MAX_SENT_BYTES = 20 * 1024 * 1024;

const MAX_MAIL_DEPTH = 5;

// The types that every provider takes.
const SIGNATURES: Record<string, RegExp> = {
  'image/png': /^\x89PNG/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/webp': /^RIFF.{4}WEBP/s,
  'application/pdf': /%PDF-\d/,
};

/** The signature of a signed mail says nothing, so it alone may be passed over. */
export function withoutSignatures(files: FileHandle[]): FileHandle[] {
  return files.filter(({ mediaType }) => !/^application\/(x-)?(pkcs7|pgp)-signature$/.test(mediaType));
}

/** Reads a step's files, within one limit for them all. One that cannot be read fails the step. */
export class FileReading {
  private sentBytes = 0;

  constructor(private readonly context: SendContext<ReadingConfig>) {}

  /** A mail gives its text, and then what its attachments give. */
  async read(files: FileHandle[], { onlyText = false, depth = 0 } = {}): Promise<ReadFile[]> {
    const read: ReadFile[] = [];
    for (const file of files) {
      if (!isMail(file)) read.push(await this.readOne(file, onlyText));
      else if (depth < MAX_MAIL_DEPTH) read.push(...(await this.readMail(file, onlyText, depth)));
      else throw unreadable(file.name, `is a mail within more than the limit of ${MAX_MAIL_DEPTH} others.`);
    }
    return read;
  }

  /** Undefined unless its bytes are of a type that can be sent, whatever its name says. */
  async asItIs(file: FileHandle): Promise<SentFile | undefined> {
    this.count(file, file.size);
    const bytes = await readWhole(this.context, file, MAX_SENT_BYTES);
    const start = bytes.toString('latin1', 0, 1024);
    const [mediaType] = Object.entries(SIGNATURES).find(([, signature]) => signature.test(start)) ?? [];
    return mediaType ? { name: file.name, mediaType, bytes } : undefined;
  }

  private async readOne(file: FileHandle, onlyText: boolean): Promise<ReadFile> {
    if (!isDocument(file)) {
      const bytes = await readWhole(this.context, file, MAX_SENT_BYTES);
      const kind = kindOf(bytes);
      if (kind !== 'pdf' && kind !== 'image')
        return this.counted(file, await fileText(this.context, file.name, bytes));
    }
    const { runOcrOnAttachments, runTableExtraction } = this.context.config;
    const sent = onlyText || runOcrOnAttachments || runTableExtraction ? undefined : await this.asItIs(file);
    return sent ?? this.recognised(file);
  }

  private async readMail(file: FileHandle, onlyText: boolean, depth: number): Promise<ReadFile[]> {
    const options = { attachmentMaxSize: LIMITS.mailBytes, convertToPlainText: true };
    const { mail, files } = await readMailFile(this.context, file, options);
    const { from, to, cc, subject, date } = mail.envelope;
    const addresses = (all: typeof to): string =>
      all.map(({ name, address }) => `${name} <${address}>`.trim()).join(', ');
    const text = asText({
      from: addresses([from]),
      to: addresses([...to, ...cc]),
      date: date && new Date(date).toISOString(),
      subject,
      body: mail.body,
    });
    return [
      this.counted(file, text),
      ...(await this.read(withoutSignatures(files), { onlyText, depth: depth + 1 })),
    ];
  }

  private counted(file: FileHandle, text: string): ReadFile {
    this.count(file, Buffer.byteLength(text));
    return { name: file.name, text };
  }

  private count({ name }: FileHandle, bytes: number): void {
    this.sentBytes += bytes;
    if (this.sentBytes <= MAX_SENT_BYTES) return;
    throw new StepError(
      FILE_TOO_LARGE,
      `With the file "${name}", a model would be sent more than the limit of ${megabytes(MAX_SENT_BYTES)}. ` +
        'Choose fewer "attachments", or turn on "runOcrOnAttachments".',
    );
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
