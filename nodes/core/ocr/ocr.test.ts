import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { expect, test, vi } from 'vitest';
import { MemoryFiles } from '@/domain/resources/files/memory-files';
import { ORDER_PAGE, ORDER_TABLE, pdfOf, printedOrder, scannedOrder, scanOf } from '@/testing/documents';
import { single } from '@/testing/graph';
import { runFile, singletons } from '@/testing/memory';
import { readDocument } from './read-document';

vi.setConfig({ testTimeout: 120_000 });

const ORDER_TEXT = ORDER_PAGE.map((line) => [line].flat().join('  ')).join('\n');

const read = (content, config = {}) =>
  runFile(single('ocr', config), {}, { files: [{ name: 'order.pdf', content }] });

test('each page gives its own text if it has some, and else what is recognised, with its tables', async () => {
  const pdf = await pdfOf([
    { text: ORDER_PAGE },
    { scan: scanOf(ORDER_PAGE, { skewDegrees: -2.5 }) },
    {
      scan: scanOf(['Received in good order', 'at the north gate']),
      fax: true,
      text: [...Array(11).fill(''), 'Scan 3'],
    },
  ]);
  const { output, error } = await read(pdf, { runTableExtraction: true });
  expect(error).toBeNull();
  expect(output.pages).toEqual([
    { page: 1, text: ORDER_TEXT, method: 'text', confidence: null },
    { page: 2, text: ORDER_TEXT, method: 'ocr', confidence: expect.any(Number) },
    {
      page: 3,
      text: 'Received in good order\nat the north gate\n\nScan 3',
      method: 'ocr',
      confidence: expect.any(Number),
    },
  ]);
  expect(output.tables).toEqual([1, 2].map((page) => ({ page, rows: ORDER_TABLE })));
  expect(output.text).toBe(output.pages.map(({ text }) => text).join('\n\n'));
  expect(output._metadata.ocr).toMatchObject({ method: 'ocr', pages_processed: 3 });
});

test.for(['*.pdf', undefined])('every document that fits the file %s is read', async (file) => {
  const files = [
    { name: 'order.pdf', content: await printedOrder() },
    { name: 'prices.csv', content: 'a,b' },
    { name: 'note.pdf', content: await pdfOf([{ text: ['Deliver by Friday'] }]) },
  ];
  const { output } = await runFile(single('ocr', { file, runTableExtraction: true }), {}, { files });
  expect(output).toMatchObject({
    text: `${ORDER_TEXT}\n\nDeliver by Friday`,
    pages: [
      { file: 'order.pdf', page: 1, text: ORDER_TEXT },
      { file: 'note.pdf', page: 1, text: 'Deliver by Friday' },
    ],
    tables: [{ file: 'order.pdf', page: 1, rows: ORDER_TABLE }],
    _metadata: { ocr: { pages_processed: 2 } },
  });
});

test('a TIFF has pages, and one that was fed upside down reads the same', async () => {
  const scan = scanOf(['Delivery note 7731', 'Twelve pallets of copper wire']);
  const pages = [scan, await sharp(scan).rotate(180).toBuffer()];
  const { output } = await read(
    await sharp(pages, { join: { animated: true } })
      .tiff()
      .toBuffer(),
  );
  expect(output.pages.map(({ text }) => text)).toEqual(
    Array(2).fill('Delivery note 7731\nTwelve pallets of copper wire'),
  );
});

test('what is typed into a form stands beside its label', async () => {
  expect((await read(await pdfOf([{ text: ['Dock', 'Signed'], typed: 'North 4' }]))).output.text).toBe(
    'Dock  North 4\nSigned',
  );
});

test('a long document is refused at once, and can be read in parts', async () => {
  const pdf = await pdfOf(Array.from({ length: 501 }, (_, index) => ({ text: [`Größe ${index + 1}`] })));
  expect((await read(pdf)).error.message).toMatch('has 501 pages, and the limit is 500 a step');
  expect((await read(pdf, { firstPage: 500, lastPage: 900 })).output.text).toBe('Größe 500\n\nGröße 501');
});

function vastPng() {
  const png = scanOf([]);
  png.writeUInt32BE(20_000, 16);
  png.writeUInt32BE(20_000, 20);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  return png;
}

test.each([
  ['is encrypted. Save it without its password.', () => pdfOf([{ text: ORDER_PAGE }], { locked: true })],
  ['is a damaged PDF, or was cut short', async () => (await printedOrder()).subarray(0, 200)],
  ['is a damaged image, or was cut short.', () => scanOf(ORDER_PAGE).subarray(0, 3_000)],
  ['has 20000 × 20000 pixels, and the limit is 100 million.', vastPng],
  ['is neither a PDF nor a PNG', () => '<svg/>'],
  ['is empty.', () => ''],
])('a file that %s', async (cause, make) => {
  expect((await read(await make())).error).toMatchObject({
    code: 'FILE_UNREADABLE',
    message: expect.stringContaining(`The file "order.pdf" ${cause}`),
  });
});

test('a language that is not installed is named, and never downloaded', async () => {
  expect((await read(await printedOrder(), { language: 'deu' })).error.message).toMatch(
    '@tesseract.js-data/deu',
  );
});

test('a cancellation ends the process that reads', async () => {
  const files = new MemoryFiles();
  const file = await files.write({ name: 'order.pdf', content: await scannedOrder() });
  const stop = new AbortController();
  const children = () => process.getActiveResourcesInfo().filter((kind) => kind === 'ProcessWrap').length;
  await expect.poll(children).toBe(0);
  const reading = readDocument({ services: { files, singletons }, signal: stop.signal }, file);
  await expect.poll(children).toBe(1);
  stop.abort(new Error('Cancelled'));
  await expect(reading).rejects.toThrow('Cancelled');
  await expect.poll(children).toBe(0);
});
