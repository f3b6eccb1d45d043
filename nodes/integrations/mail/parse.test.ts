import { expect, test } from 'vitest';
import { LIMITS } from '@/model/limits';
import { single } from '@/testing/graph';
import { compose } from '@/testing/mail/mails';
import { runFile } from '@/testing/memory';
import { EXAMPLE_MAIL } from './example-mail';

const parse = (content, config = {}) =>
  runFile(single('email.parse', config), {}, { files: [{ name: 'order.eml', content }] });

const CLEAN = `From: =?iso-8859-1?Q?M=FCller?= <buyer@example.org>
To: Team: orders@example.com, sales@example.com;
Subject: =?koi8-r?B?+sHLwdo=?= 4711
Date: Sun, 12 Apr 2026 18:00:00 +0200
Message-ID: <2@example.org>
In-Reply-To: <1@example.com>
Content-Type: multipart/mixed; boundary="part"

--part
Content-Type: text/plain; charset=windows-1252
Content-Transfer-Encoding: quoted-printable

Gr=FC=DFe, 90 =80
Anna
--part
Content-Type: text/csv
Content-Disposition: attachment; filename*=utf-8''..%2F%E6%B3%A8%E6%96%87.csv
Content-Transfer-Encoding: base64

YSxi
--part--
`.replaceAll('\n', '\r\n');

const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['as it was sent', CLEAN],
  ['with LF', CLEAN.replaceAll('\r', '')],
  ['with CR', CLEAN.replaceAll('\n', '')],
  ['with doubled CR', CLEAN.replaceAll('\r', '\r\r')],
  ['with a byte-order mark', `\uFEFF${CLEAN}`],
  ['in UTF-16', utf16(`\uFEFF${CLEAN}`)],
  ['in unmarked big-endian UTF-16', utf16(CLEAN).swap16()],
  ['after blank lines', `\r\n\r\n${CLEAN}`],
  ['out of a mailbox file', `From buyer@example.org Sun Apr 12 16:00:00 2026\n${CLEAN}`],
])('a mail is read %s', async (_how, content) => {
  const { output, filesOf } = await parse(content);
  expect(output).toEqual({
    id: '<2@example.org>',
    thread_id: '<1@example.com>',
    sender: 'buyer@example.org',
    sender_name: 'Müller',
    recipients: ['orders@example.com', 'sales@example.com'],
    cc: [],
    reply_to: [],
    subject: 'Заказ 4711',
    body: 'Grüße, 90 €\nAnna',
    body_html: '',
    date: 1_776_009_600,
    receiving_account: 'orders@example.com',
    message_id: '<2@example.org>',
    references: ['<1@example.com>'],
    is_auto_reply: false,
    attachments: [
      { id: expect.any(String), name: '注文.csv', mediaType: 'text/csv', size: 3, inline: false },
    ],
    problems: [],
  });
  expect(filesOf('it')[0].bytes.toString()).toBe('a,b');
});

test.each([
  ['', 'is empty'],
  ['sku,qty\n1,2\n', 'is not a mail'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'save the mail as .eml'],
])('a file that is no mail is refused by name (%#)', async (content, cause) => {
  expect((await parse(content)).error.message).toMatch(new RegExp(`"order.eml" .*${cause}`));
});

test.each([
  [CLEAN.slice(0, -14), 'the attachment "注文.csv" may be incomplete'],
  [Buffer.from(CLEAN.replace('4711', 'über'), 'latin1'), 'headers are not UTF-8'],
  [CLEAN.replace('YSxi', ''), '"注文.csv" is empty'],
  [CLEAN.replace('windows-1252', 'utf-8'), 'not in the charset that it declares'],
  ['From: a@example.org\nContent-Type: application/pkcs7-mime; name=smime.p7m\n\nMIAG', 'is encrypted'],
])('damage is reported, and the rest is read (%#)', async (content, words) => {
  const { output, steps } = await parse(content);
  expect(output.problems).toMatchObject([{ message: expect.stringContaining(words) }]);
  expect(steps.it.logs).toMatchObject([{ level: 'warn' }]);
});

test('HTML becomes text with its tables in rows, and the logo comes after the document', async () => {
  const html = `<h1>Order</h1><img src="cid:logo"><table><tr><th>Sku</th><th>Qty</th></tr>
    <tr> <td><p>a-1</p></td> <td>10 &amp; 2</td> </tr></table>`;
  const attachments = [
    { filename: 'logo.png', content: 'png', cid: 'logo' },
    { filename: 'order.pdf', content: 'pdf', contentDisposition: 'inline' },
  ];
  const mail = await compose({ html, attachments });
  expect((await parse(mail)).output).toMatchObject({
    body: html,
    attachments: [
      { name: 'order.pdf', inline: false },
      { name: 'logo.png', inline: true },
    ],
  });
  const { output, filesOf } = await parse(mail, { convertToPlainText: true, separateAttachments: true });
  expect([output.body, output.attachments, filesOf('it').length]).toEqual([
    'Order\n\nSku\tQty\na-1\t10 & 2',
    undefined,
    2,
  ]);
});

test('a text too long for an output goes on whole as a file, and deep HTML is no harm', async () => {
  const html = '<div>'.repeat(LIMITS.mailTextCharacters / 4);
  const { output, filesOf } = await parse(`From: a@example.org\nContent-Type: text/html\n\n${html}`, {
    convertToPlainText: true,
  });
  expect(output.problems).toMatchObject([{ name: 'body.html' }]);
  expect([output.body_html.length, filesOf('it')[0].size]).toEqual([LIMITS.mailTextCharacters, html.length]);
});

test.each([
  ['Auto-Submitted: auto-replied', true],
  ['Auto-Submitted: auto-generated\nSubject: Automatic reply: Order', true],
  ['Auto-Submitted: auto-generated\nIn-Reply-To: <1@example.com>', true],
  ['Precedence: auto_reply', true],
  ['X-Autoreply: yes', true],
  ['Content-Type: multipart/report; report-type=delivery-status', true],
  [`Message-ID: <${'a'.repeat(32)}.millrace@example.com>`, true],
  ['Auto-Submitted: auto-generated', false],
  ['Auto-Submitted: no\nIn-Reply-To: <1@example.com>', false],
  ['Precedence: bulk', false],
])('%j is an auto-reply: %s', async (headers, expected) => {
  expect((await parse(`From: a@example.org\n${headers}\n\nText`)).output.is_auto_reply).toBe(expected);
});

test("the editor's example has the fields of a real mail", async () => {
  expect(Object.keys(EXAMPLE_MAIL)).toEqual(Object.keys((await parse(CLEAN)).output));
});
