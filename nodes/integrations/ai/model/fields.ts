import { z } from 'zod';
import { connectionField } from '@/model/connection-fields';
import { choice, flag, valueTemplate, wholeNumber } from '@/model/fields';
import type { ChoicesHint, FormHint } from '@/model/form-hints';
import { plainName } from '@/model/process-file';
import { whichFiles } from '@/nodes/kit/files/fields';
import { MODEL_CONNECTIONS } from './connections';

/** A model can take minutes over a long document. */
export const MODEL_TIMEOUT_SECONDS = 300;

export function modelConnection(): z.ZodString {
  return connectionField(MODEL_CONNECTIONS).describe('It decides the provider.');
}

export function model(): z.ZodString {
  return plainName().describe("The provider's name for the model.");
}

export const MODEL_CHOICES: ChoicesHint = { source: 'models', dependsOn: ['connection'] };
export const MODEL_HINT: FormHint = { description: '', choices: MODEL_CHOICES };

/** What a model is given to read, which is the same for `llm` and `extract`. */
export const readingFields = z.object({
  input: valueTemplate().optional().describe('What the model reads. Without it, the input of this node.'),
  attachments: whichFiles("Files that it reads too. Without this, the input's files."),
  contextFiles: whichFiles('Files for reference, such as a price list.'),
  runOcrOnAttachments: flag(false, 'Reads PDFs and images on the server, and sends only their text.'),
  ocrMethod: choice(['auto', 'text', 'ocr']).default('auto').describe('As for `ocr`.'),
  runTableExtraction: flag(false, 'Reads them on the server, and sends their tables too.'),
  passthroughFiles: flag(false, "Whether the input's files travel on."),
  enableChunking: flag(false, 'Reads a long text in parts, side by side.'),
  chunkCharacters: wholeNumber(500, 1_000_000).default(40_000).describe('The most that one part holds.'),
  maxTokens: wholeNumber(1, 1_000_000)
    .optional()
    .describe('The longest reply. One that is cut off fails the step.'),
});
export type ReadingConfig = z.infer<typeof readingFields>;

export function maxConcurrency(preset: number): z.ZodDefault<z.ZodInt> {
  return wholeNumber(1, 20).default(preset).describe('The most calls to the model at once.');
}

export const READING_HINTS: Record<string, FormHint> = {
  input: { label: 'It reads', placeholder: 'The input of this node', description: '' },
  runOcrOnAttachments: { label: 'Read documents by OCR' },
  attachments: { advanced: true, description: "Without these, the input's files." },
  contextFiles: { advanced: true },
  ocrMethod: {
    label: 'OCR method',
    advanced: true,
    description: '',
    options: { auto: 'Own text, or else OCR', text: 'Own text only', ocr: 'Always OCR' },
  },
  runTableExtraction: { label: 'Find tables', advanced: true },
  passthroughFiles: { label: 'Pass the files on', advanced: true },
  enableChunking: { label: 'Read in parts', advanced: true },
  chunkCharacters: { label: 'Characters in a part', advanced: true, description: '' },
  maxConcurrency: { label: 'Calls at once', advanced: true, description: '' },
  temperature: { advanced: true },
  maxTokens: { label: 'Most tokens in a reply', advanced: true },
};
