import { z } from 'zod';
import { choice, flag } from '@/model/fields';
import { defineNode, HEAVY_WORK } from '@/model/node-definition';
import { whichFile } from '@/nodes/kit/files/fields';
import { templateInBrief } from '@/nodes/kit/summaries';

export const ocrNode = defineNode({
  type: 'ocr',
  title: 'Read document',
  family: 'Files',
  icon: 'scan-text',
  description:
    'Reads the text of a PDF, or by OCR that of a scan or a PNG, JPEG, TIFF, GIF or WebP image. Nothing leaves the server.',
  output:
    '`{ text, pages, _metadata }`. A page is `{ page, text, method, confidence }`. With `runTableExtraction`, `tables` ' +
    'lists `{ page, rows }`, where a row is a list of its cells. Several files are read one after another, ' +
    'and then each page and table also has `file`, the name of its own.',
  ...HEAVY_WORK,
  timeoutSeconds: 600,
  config: z
    .strictObject({
      file: whichFile("All the input's PDFs and images"),
      runTableExtraction: flag(false, 'Also finds text that stands in rows and columns.'),
      passthroughFiles: flag(false, "Whether the input's files travel on."),
      ocrMethod: choice(['auto', 'text', 'ocr'])
        .default('auto')
        .describe("`auto` takes a page's own text where it has some, and uses OCR where it has none."),
      language: z
        .string()
        .regex(/^[a-z]{3}(_[a-z]+){0,2}$/, "must be one of Tesseract's codes, such as eng or deu")
        .default('eng')
        .describe("Tesseract's code for the language of scans. Only `eng` comes installed."),
      firstPage: z.int().min(1).optional().describe('Pages before it are left out.'),
      lastPage: z.int().min(1).optional().describe('Pages after it are left out.'),
    })
    .refine(({ firstPage = 1, lastPage = firstPage }) => lastPage >= firstPage, {
      path: ['lastPage'],
      error: 'must not come before the first page',
    }),
  example: { file: '*.pdf', runTableExtraction: true },
  summary: ({ file }) => (file ? templateInBrief(file) : "The input's documents"),
  form: {
    fields: {
      file: {},
      runTableExtraction: { label: 'Find tables' },
      passthroughFiles: { label: 'Pass the files on' },
      ocrMethod: {
        label: 'Method',
        advanced: true,
        description: '',
        options: { auto: 'Own text, or else OCR', text: 'Own text only', ocr: 'Always OCR' },
      },
      language: { advanced: true },
      firstPage: { advanced: true },
      lastPage: { advanced: true },
    },
  },
});
