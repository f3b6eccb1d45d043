import type { FilePart, TextPart, UserModelMessage } from 'ai';
import type { Json } from '@/model/json';
import type { RunnerContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { chosenFiles } from '../../files/choose';
import { inField } from '../../in-field';
import type { ReadingConfig } from '../fields';
import { asText } from './as-text';
import { chunksOf } from './chunks';
import { type FileReading, isReadable, type ReadFile, type SentFile } from './read-files';

export type Part = TextPart | FilePart;

/** What a model is to read. */
export interface Material {
  /** The input, and the attachments that were read as text. */
  text: string;
  /** The other attachments. */
  files: SentFile[];
  references: ReadFile[];
}

type Context = RunnerContext<ReadingConfig>;

export function inputOf({ config, input, evaluate }: Context): Json {
  const { input: template } = config;
  return template === undefined ? input : inField('input', () => evaluate.value(template));
}

/** A mail brings all sorts of files along, so one that the author did not ask for may be passed over. */
async function attachmentsOf(context: Context): Promise<FileHandle[]> {
  const { config, files, log } = context;
  if (config.attachments) return chosenFiles(context, config.attachments, 'attachments');
  for (const { name } of files.filter((file) => !isReadable(file)))
    log('warn', `The file "${name}" is left out, as it is no text, PDF or image.`);
  return files.filter(isReadable);
}

export async function readMaterial(
  context: Context,
  reading: FileReading,
  { asText: onlyText = false } = {},
): Promise<Material> {
  const texts = [asText(inputOf(context))];
  const material: Material = { text: '', files: [], references: [] };
  for (const handle of await attachmentsOf(context)) {
    const file = await reading.read(handle, { asText: onlyText });
    if ('text' in file) texts.push(`Attachment "${file.name}":\n${file.text}`);
    else material.files.push(file);
  }
  for (const handle of await chosenFiles(context, context.config.contextFiles, 'contextFiles'))
    material.references.push(await reading.read(handle));
  return { ...material, text: texts.filter(Boolean).join('\n\n') };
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
