import { defineRunner } from '@/model/node-runner';
import { chosenFile } from '../files/choose';
import { ocrNode } from './ocr';
import { readDocument } from './read-document';

export const ocrRunner = defineRunner(ocrNode, async (context) => {
  const { file: reference, ocrMethod, runTableExtraction, passthroughFiles, ...options } = context.config;
  const file = await chosenFile(context, reference);
  const startedAt = performance.now();
  const { text, pages, tables, pageCount } = await readDocument(context, file, {
    ...options,
    method: ocrMethod,
  });
  if (text === '') context.log('warn', `No text was found in "${file.name}".`);
  const ocr = {
    method: pages.some(({ method }) => method === 'ocr') ? 'ocr' : 'text',
    duration_ms: Math.round(performance.now() - startedAt),
    pages_processed: pages.length,
  };
  return {
    output: { text, pages, ...(runTableExtraction && { tables }), _metadata: { ocr } },
    files: passthroughFiles ? context.files : [],
    details: { file: file.name, pages: pageCount },
  };
});
