import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { FairQueue } from '@/lib/fair-queue';
import { StepError } from '@/model/errors';
import { LIMITS } from '@/model/limits';
import type { RunnerContext } from '@/model/node-runner';
import type { FileHandle } from '@/model/run';
import { unreadable } from '@/model/run-files';
import { kindOf } from '@/nodes/kit/files/file-kind';
import { runIsolated } from '@/nodes/kit/files/isolated/run-isolated';
import { readWhole } from '@/nodes/kit/files/read-whole';
import type readPages from './isolated/read-pages';
import type { OcrMethod, Pages } from './isolated/read-pages';
import type { Language } from './isolated/recognise';

export interface DocumentOptions {
  /** `auto` takes a page's own text where it has some. */
  method?: OcrMethod | undefined;
  language?: string | undefined;
  firstPage?: number | undefined;
  lastPage?: number | undefined;
}

export interface DocumentText extends Pages {
  /** Of all pages, with an empty line between them. */
  text: string;
}

/** Recognition keeps a core busy, and one is left for all else. */
function ocrSlots(): FairQueue {
  return new FairQueue({ shared: Math.min(Math.max(availableParallelism() - 1, 2), 8), reserved: 1 });
}

function installed(code: string): Language {
  const name = `@tesseract.js-data/${code}`;
  try {
    const data = createRequire(import.meta.url).resolve(`${name}/4.0.0_best_int/${code}.traineddata.gz`);
    return { code, folder: dirname(data) };
  } catch {
    throw new StepError(
      'BAD_INPUT',
      `The language "${code}" is not installed. Whoever runs Millrace can add the package ${name}.`,
    );
  }
}

/** The text, pages and tables of a PDF or an image. A corrupt, encrypted or oversized one fails by its name. */
export async function readDocument(
  {
    organizationId,
    services,
    signal,
  }: Pick<RunnerContext<unknown>, 'organizationId' | 'services' | 'signal'>,
  file: FileHandle,
  {
    method = 'auto',
    language: code = 'eng',
    firstPage = 1,
    lastPage = Number.POSITIVE_INFINITY,
  }: DocumentOptions = {},
): Promise<DocumentText> {
  const language = installed(code);
  const read = await services.singletons.get(ocrSlots).during(organizationId, signal, async () => {
    const bytes = await readWhole({ services, signal }, file, LIMITS.documentBytes);
    const kind = kindOf(bytes);
    if (bytes.length === 0) throw unreadable(file.name, 'is empty.');
    if (kind !== 'pdf' && kind !== 'image')
      throw unreadable(file.name, 'is neither a PDF nor a PNG, JPEG, TIFF, GIF or WebP image.');
    if (kind === 'image' && method === 'text')
      throw unreadable(file.name, 'is an image, and has no text of its own. Set "ocrMethod" to auto.');
    return runIsolated<typeof readPages>({
      module: 'nodes/core/ocr/isolated/read-pages.ts',
      input: { bytes, kind, method, language, firstPage, lastPage },
      fileName: file.name,
      memoryBytes: LIMITS.documentMemoryBytes,
      signal,
    });
  });
  return {
    ...read,
    text: read.pages
      .map(({ text }) => text)
      .filter(Boolean)
      .join('\n\n'),
  };
}
