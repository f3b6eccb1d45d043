import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { pdfOf, printedOrder } from '@/testing/documents';
import { compose } from '@/testing/mail/mails';
import { withModel } from '@/testing/models/run-with-model';

const EDI = "UNB+UNOB:1+ACME+DEPOT'\nUNH+1+ORDERS:D:96A:UN'\nQTY+21:250'";
const schema = { blocks: [{ name: 'Order', points: [{ name: 'number', type: 'text' }] }] };

describe.each([
  ['llm', { prompt: 'Give the number of the order.' }],
  ['extract', { schema }],
])('%s', (type, own) => {
  async function reading(files, input = 'See the attachment.', config = {}) {
    const { run, calls } = await withModel(type, { number: '7' });
    const { error } = await run({ ...own, ...config }, input, { files });
    return { error, calls };
  }

  test('reads EDI, every sheet of a workbook, and a PDF that does not say what it is', async () => {
    const workbook = await writeWorkbook([
      { sheet: 'Head', data: [['Order', 'PO-48213']] },
      { sheet: 'Lines', data: [['Article', 'Quantity'], [], ['Bolt, hex', 250]] },
    ]).toBuffer();
    const { error, calls } = await reading([
      { name: 'order.edi', content: EDI },
      { name: 'order.xlsx', content: workbook },
      { name: 'scan', content: await printedOrder() },
    ]);
    expect(error).toBeNull();
    expect(calls[0].text).toContain(`Attachment "order.edi":\n${EDI}`);
    expect(calls[0].text).toContain(
      'Sheet "Head":\nOrder,PO-48213\n\nSheet "Lines":\nArticle,Quantity\n"Bolt, hex",250',
    );
    expect(calls[0].files).toHaveLength(1);
  });

  test('fails on a mail whose attachment was left out, unless told what to read', async () => {
    const problems = [{ name: 'order.pdf', message: 'The attachment "order.pdf" was left out.' }];
    const mail = { message_id: '<1@example.com>', body: 'See the attachment.', problems };
    const { error, calls } = await reading([{ name: 'terms.txt', content: 'Net 30' }], mail);
    expect([error.message, calls]).toEqual([expect.stringContaining('"order.pdf" was left out.'), []]);
    expect((await reading([], mail, { attachments: [] })).error).toBeNull();
    expect((await reading([{ name: 'order.pdf', content: await printedOrder() }], mail)).error).toBeNull();
  });

  test("reads a forwarded mail's text and attachments, without its signature", async () => {
    const attachments = [
      { filename: 'order.edi', content: Buffer.from(EDI) },
      { filename: 'smime.p7s', content: Buffer.alloc(9), contentType: 'application/pkcs7-signature' },
    ];
    const content = await compose({ text: 'Zwölf Paletten, bitte.', attachments });
    const { calls } = await reading([{ name: 'forwarded.eml', content }]);
    for (const part of ['Buyer <buyer@example.org>', 'Zwölf Paletten, bitte.', EDI])
      expect(calls[0].text).toContain(part);
  });

  test.for([
    ['order.docx', zipSync({ 'word/document.xml': strToU8('<w/>') })],
    ['order.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex')],
    ['order.csv.gz', gzipSync('sku\nA')],
  ])('fails on %s before any call, unless other attachments are named', async ([name, content]) => {
    const files = [{ name, content }];
    expect(await reading(files)).toMatchObject({
      error: { code: 'FILE_UNREADABLE', message: expect.stringContaining(`"${name}" is no text`) },
      calls: [],
    });
    expect((await reading(files, 'Order 7', { attachments: ['*.pdf'] })).error).toBeNull();
  });

  test('fails on text in a code page, rather than guess which', async () => {
    expect(
      await reading([{ name: 'order.csv', content: Buffer.from('name\nMüller', 'latin1') }]),
    ).toMatchObject({
      error: { code: 'FILE_UNREADABLE', message: expect.stringContaining('"order.csv" is not UTF-8') },
      calls: [],
    });
  });

  test.for([
    ['an empty file', {}, async () => [{ name: 'order.txt', content: '\r\n' }], {}],
    ['a pattern that fits no file', {}, async () => [], { attachments: ['*.pdf'] }],
    ['an expression that is nil', { subject: 'Order' }, async () => [], { input: '{{ body }}' }],
    [
      'a document with no text',
      { text: '', pages: [{ page: 1 }], _metadata: {} },
      async () => [{ name: 'blank.pdf', content: await pdfOf([{ text: [] }]) }],
      { runOcrOnAttachments: true, ocrMethod: 'text' },
    ],
  ])('fails when all that it has is %s', async ([, input, files, config]) => {
    expect(await reading(await files(), input, config)).toMatchObject({
      error: {
        message: 'The input is empty, and no attachment holds anything, so the model has nothing to read.',
      },
      calls: [],
    });
  });
});

test('with no input at all, a prompt stands alone, but there is nothing to extract', async () => {
  const llm = await withModel('llm', 'Good morning');
  expect((await llm.run({ prompt: 'Greet the night shift.' }, {})).output.output).toBe('Good morning');
  const extract = await withModel('extract', { number: null });
  expect((await extract.run({ schema }, {})).error.message).toContain('nothing to read');
});
