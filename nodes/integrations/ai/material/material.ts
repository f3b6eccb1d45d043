import type { FilePart, TextPart, UserModelMessage } from 'ai';
import type { Json } from '@/lib/json';
import { StepError } from '@/model/errors';
import type { RequestContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { chosenFiles } from '@/nodes/kit/files/choose';
import { inField } from '@/nodes/kit/in-field';
import type { ReadingConfig } from '../model/fields';
import { asText, isBlank } from './as-text';
import { chunksOf } from './chunks';
import { type FileReading, type ReadFile, type SentFile, withoutSignatures } from './read-files';
import { asMail, requireWholeMail } from './whole-mail';

export type Part = TextPart | FilePart;

/** What a model is to read. */
export interface Material {
  /** The input, and the attachments that were read as text. */
  text: string;
  /** The other attachments. */
  files: SentFile[];
  references: ReadFile[];
  /** Neither the input nor an attachment holds anything. */
  isBlank: boolean;
}

/** What the material is read from. */
export type Sources = { input: Json; attachments: FileHandle[]; contextFiles: FileHandle[] };

type Context = RequestContext<ReadingConfig>;

export function inputOf({ config, input, evaluate }: Context): Json {
  const { input: template } = config;
  return template === undefined ? input : inField('input', () => evaluate.value(template));
}

export async function sourcesOf(context: Context): Promise<Sources> {
  const { attachments, contextFiles } = context.config;
  const input = inputOf(context);
  const mail = attachments ? undefined : asMail(context.input);
  if (mail) requireWholeMail(mail, context.files);
  return {
    input,
    attachments: attachments
      ? await chosenFiles(context, attachments, 'attachments')
      : withoutSignatures(context.files),
    contextFiles: await chosenFiles(context, contextFiles, 'contextFiles'),
  };
}

export async function readMaterial(
  { input, attachments, contextFiles }: Sources,
  reading: FileReading,
  { onlyText = false } = {},
): Promise<Material> {
  const read = await reading.read(attachments, { onlyText });
  const texts = read.flatMap((file) => ('text' in file ? `Attachment "${file.name}":\n${file.text}` : []));
  return {
    text: [asText(input), ...texts].filter(Boolean).join('\n\n'),
    files: read.filter((file) => 'bytes' in file),
    references: await reading.read(contextFiles),
    isBlank: isBlank(input) && read.every((file) => 'text' in file && isBlank(file.text)),
  };
}

/** A model would answer all the same, with nils or with something made up. */
export function nothingToRead(cause = 'The input is empty, and no attachment holds anything'): StepError {
  return new StepError('BAD_INPUT', `${cause}, so the model has nothing to read.`);
}

export function textPart(text: string): TextPart {
  return { type: 'text', text };
}

export function fileParts(caption: string, file: ReadFile): Part[] {
  const heading = `${caption} "${file.name}":`;
  if ('text' in file) return [textPart(`${heading}\n${file.text}`)];
  return [
    textPart(heading),
    { type: 'file', data: file.bytes, mediaType: file.mediaType, filename: file.name },
  ];
}

export function referenceParts({ references }: Material): Part[] {
  return references.flatMap((file) => fileParts('For reference only,', file));
}

/** What each call reads: one, unless the text is cut into parts. Files that are sent as they are go with the first. */
export function readingsOf(material: Material, { enableChunking, chunkCharacters }: ReadingConfig): Part[][] {
  const chunks = enableChunking ? chunksOf(material.text, chunkCharacters) : [material.text];
  return chunks.map((chunk, index) => [
    ...referenceParts(material),
    ...(chunks.length > 1 ? [textPart(`This is part ${index + 1} of ${chunks.length} of the input.`)] : []),
    ...(chunk.trim() ? [textPart(chunk)] : []),
    ...(index === 0 ? material.files.flatMap((file) => fileParts('Attachment', file)) : []),
  ]);
}

/** Providers refuse a message with nothing in it. */
export function userMessage(parts: Part[]): UserModelMessage {
  return { role: 'user', content: parts.length > 0 ? parts : [textPart('(There is no input.)')] };
}
