import { readSheet } from 'read-excel-file/node';
import { expect, inject, test } from 'vitest';
import { connect } from '@/db/database';
import example from '@/examples/quote-by-mail.json';
import { ORDER, scannedOrder } from '@/testing/documents';
import { startGmail } from '@/testing/mail/gmail';
import { startOutlook } from '@/testing/mail/outlook';
import { startModels } from '@/testing/models/fake-models';
import { signIn } from '@/testing/people';
import { newPostgresDatabase } from '@/testing/sql/postgres';
import { startStack } from '@/testing/stack';

const stack = await startStack();
const scan = await scannedOrder();

const { postgresUrl } = inject('servers');
const erp = await newPostgresDatabase(postgresUrl);
const sql = connect(postgresUrl.replace(/postgres$/, erp.database), 1);
await sql.unsafe(`
  create table prices (sku text, price numeric(8, 2));
  insert into prices values ('BOLT-120', 0.45), ('NUT-340', 0.12);
  grant select on prices to public`);
await sql.end();

/** The fake model knows nothing of the order, so all that it answers has come through OCR. */
function readOrder({ text }) {
  const lines = [...text.matchAll(/([A-Z]+-\d+)\s[a-zA-Z ]+\s(\d+)$/gm)].map(([, sku, quantity]) => ({
    sku,
    quantity: Number(quantity),
  }));
  return { number: /order (PO-\d+)/.exec(text)[1], customer: /Customer: (.*)/.exec(text)[1], lines };
}

test.each([
  ['gmail', startGmail],
  ['outlook', startOutlook],
])('a scanned order that comes by %s is quoted in its thread', async (provider, startProvider) => {
  const api = await stack.newOrganization();
  await using mailbox = await startProvider();
  await using models = await startModels(readOrder);
  await mailbox.connect(await signIn(stack.url, { email: api.email }), 'Orders');
  await models.connect(api, 'openai', 'Model');
  await api.graphql('mutation ($input: CreateConnectionInput!) { createConnection(input: $input) { id } }', {
    input: { name: 'ERP', type: 'postgres', fields: erp },
  });
  const file = JSON.parse(JSON.stringify(example).replaceAll('gmail', provider));
  file.nodes[0].config.pollingInterval = 1;
  await api.push(file);

  const mail = await mailbox.deliver({
    subject: 'Our order',
    messageId: '<order@example.org>',
    attachments: [{ filename: 'scan.pdf', content: scan }],
  });
  const firstRun = async () => (await api.graphql('{ runs { nodes { id } } }')).runs.nodes[0]?.id;
  await expect.poll(firstRun).toBeDefined();
  const runId = await firstRun();
  expect(await api.reaches(runId, 'WAITING', 'FAILED')).toMatchObject({ error: null });

  const [approval] = (await api.graphql('{ approvals { nodes { id message } } }')).approvals.nodes;
  expect(approval.message).toBe(`Quote ${ORDER.number} of ${ORDER.customer}? Lines without a price: 1.`);
  expect(mailbox.sent).toEqual([]);
  await api.graphql('mutation ($id: ID!) { answerApproval(id: $id, answer: { approve: true }) { id } }', {
    id: approval.id,
  });
  expect(await api.finished(runId)).toMatchObject({ error: null, status: 'SUCCEEDED' });

  expect(mailbox.sent).toMatchObject([
    {
      to: ['buyer@example.org'],
      subject: 'Re: Our order',
      threadId: mail.threadId,
      headers: { 'in-reply-to': '<order@example.org>' },
      attachments: [{ name: `Quote ${ORDER.number}.xlsx` }],
    },
  ]);
  expect(await readSheet(mailbox.sent[0].attachments[0].bytes)).toEqual([
    ['Article', 'Quantity', 'Unit price'],
    ['BOLT-120', 250, 0.45],
    ['NUT-340', 400, 0.12],
    ['WASHER-56', 75, null],
  ]);
});
