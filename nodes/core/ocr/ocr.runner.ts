import { defineRunner } from '@/model/node-runner';
import { filesToRead } from '@/nodes/kit/files/choose';
import { isDocument } from '@/nodes/kit/files/file-kind';
import { ocrNode } from './ocr';
import { type DocumentText, readDocument } from './read-document';

export const ocrRunner = defineRunner(ocrNode, async (context) => {
  const { file: reference, ocrMethod, runTableExtraction, passthroughFiles, ...options } = context.config;
  const files = await filesToRead(context, reference, isDocument);
  const startedAt = performance.now();
  const documents: (DocumentText & { name: string })[] = [];
  for (const file of files) {
    const document = await readDocument(context, file, { ...options, method: ocrMethod });
    if (document.text === '') context.log('warn', `No text was found in "${file.name}".`);
    documents.push({ ...document, name: file.name });
  }

  const from = (file: string): { file: string } | undefined => (files.length > 1 ? { file } : undefined);
  const text = documents.flatMap((document) => document.text || []).join('\n\n');
  const pages = documents.flatMap(({ name, pages }) => pages.map((page) => ({ ...from(name), ...page })));
  const tables = documents.flatMap(({ name, tables }) =>
    tables.map((table) => ({ ...from(name), ...table })),
  );
  const ocr = {
    method: pages.some(({ method }) => method === 'ocr') ? 'ocr' : 'text',
    duration_ms: Math.round(performance.now() - startedAt),
    pages_processed: pages.length,
  };
  return {
    output: { text, pages, ...(runTableExtraction && { tables }), _metadata: { ocr } },
    files: passthroughFiles ? context.files : [],
    details: {
      file: files.map(({ name }) => name).join(', '),
      pages: documents.reduce((sum, { pageCount }) => sum + pageCount, 0),
    },
  };
});
