import { expect, test } from 'vitest';
import { selfSigned } from '@/testing/certificate';
import { graph, single } from '@/testing/graph';
import { startDovecot } from '@/testing/mail/dovecot';
import { addConnection } from '@/testing/mail/oauth';
import { startSmtp } from '@/testing/mail/smtp';
import { watch } from '@/testing/mail/watching';
import { scratchFolder } from '@/testing/server-process';
import { startStack } from '@/testing/stack';

const tls = selfSigned(scratchFolder('mail'));
const [stack, dovecot] = await Promise.all([startStack({ worker: false }), startDovecot({ tls })]);
const api = await stack.newOrganization();

const HOUR_MS = 3_600_000;
const watching = async (mailbox, config = {}) =>
  watch(stack, api, 'trigger.imap', { connection: (await mailbox.connect(api)).name, ...config });

test('a connection is tested over TLS and STARTTLS, and says what is wrong', async () => {
  const { fields } = dovecot.mailbox();
  const add = (more) => addConnection(api, 'imap', { ...fields, ...more });
  await add({ security: 'starttls', host: 'localhost', caCertificate: tls.certificate });
  await add({ security: 'tls', port: dovecot.tlsPort, host: 'localhost', caCertificate: tls.certificate });
  await expect(add({ security: 'starttls', caCertificate: tls.certificate })).rejects.toThrow(
    'does not match',
  );
  await expect(add({ security: 'starttls' })).rejects.toThrow('self-signed certificate');
  await expect(add({ security: 'tls' })).rejects.toThrow('try STARTTLS');
  await expect(add({ password: 'not this one' })).rejects.toThrow('turned down the user name or password');
});

test('each new mail starts one run and stays unread, even when its folder is rebuilt', async () => {
  const mailbox = dovecot.mailbox();
  const folder = 'Aufträge';
  const trigger = await watching(mailbox, { folder });
  await trigger.poll();
  expect((await trigger.card()).lastError.message).toMatch("Mailbox doesn't exist");
  await mailbox.use((client) => client.mailboxCreate(folder));
  const subjects = Array.from({ length: 14 }, (_, number) => `Order ${number}`);
  await mailbox.deliver(
    { folder, subject: 'Old', receivedAt: Date.now() - HOUR_MS },
    ...subjects.map((subject) => ({
      folder,
      subject,
      attachments: [{ filename: 'lines.csv', content: subject }],
    })),
  );
  expect(await trigger.poll({ workers: 2 })).toEqual(subjects);
  expect(await trigger.poll()).toEqual(subjects);
  expect((await trigger.runs())[0].files).toMatchObject([{ name: 'lines.csv', size: 7 }]);

  const { cursor } = await trigger.state();
  await mailbox.use(async (client) => {
    await client.mailboxRename(folder, 'Former');
    await client.mailboxCreate(folder);
    await client.mailboxOpen('Former');
    await client.messageMove('1:*', folder);
  });
  await mailbox.deliver({ folder, subject: 'Later' });
  expect(await trigger.poll()).toEqual([...subjects, 'Later']);
  expect((await trigger.state()).cursor.split(' ')[0]).not.toBe(cursor.split(' ')[0]);
  expect(await mailbox.use((client) => client.status(folder, { unseen: true }))).toMatchObject({
    unseen: 16,
  });
});

test("a device's mails that differ in their text alone are two mails", async () => {
  const mailbox = dovecot.mailbox();
  const trigger = await watching(mailbox);
  const receivedAt = Date.now();
  await mailbox.deliver(
    ...[1, 2].map((door) => ({
      raw: `From: plc@example.org\r\nSubject: Alarm\r\n\r\nDoor ${door}\r\n`,
      receivedAt,
    })),
  );
  expect(await trigger.poll()).toEqual(['Alarm', 'Alarm']);
});

test('a thread is gathered from the inbox and the sent mail', async () => {
  const mailbox = dovecot.mailbox();
  const trigger = await watching(mailbox, { includeThread: true });
  await mailbox.deliver(
    { text: 'How much?', messageId: '<1@example.org>', receivedAt: Date.now() - 2 * HOUR_MS },
    { text: 'Ninety.', messageId: '<2@example.com>', folder: 'Sent', receivedAt: Date.now() - HOUR_MS },
    { text: 'Agreed.', references: ['<1@example.org>', '<2@example.com>'] },
    { text: 'One more thing.', inReplyTo: '<1@example.org>' },
  );
  await trigger.poll();
  expect(
    (await trigger.runs()).map(({ input }) => [
      input.thread_id,
      input.body,
      ...input.thread.map(({ body }) => body),
    ]),
  ).toEqual([
    ['<1@example.org>', 'Agreed.', 'How much?', 'Ninety.'],
    ['<1@example.org>', 'One more thing.', 'How much?'],
  ]);
});

test('a server that is down shows on the card, and loses no mail', async () => {
  const mailbox = dovecot.mailbox();
  const trigger = await watching(mailbox);
  await mailbox.deliver({ subject: 'Before the outage' });
  await dovecot.stop('SIGTERM');
  await trigger.poll();
  expect((await trigger.card()).lastError.message).toMatch(
    `Could not read mail at 127.0.0.1:${dovecot.port}`,
  );
  await dovecot.start();
  expect(await trigger.poll()).toEqual(['Before the outage']);
});

test('a mail is answered by SMTP in its thread, and that answer starts nothing', async () => {
  const mailbox = dovecot.mailbox();
  await using smtp = await startSmtp();
  const bystander = await watching(mailbox);
  const nodes = {
    mail: ['trigger.imap', { connection: (await mailbox.connect(api)).name }],
    reply: [
      'smtp.send',
      {
        connection: (await smtp.connect(api)).name,
        from: 'sales@example.com',
        replyMode: 'reply_all',
        body: 'Thanks.',
      },
    ],
  };
  await api.push(graph(nodes, ['mail > reply'], { mode: 'express' }));
  await mailbox.deliver({ messageId: '<1@example.org>' });
  await bystander.poll();
  await expect
    .poll(() => smtp.sent)
    .toMatchObject([
      { to: ['buyer@example.org'], subject: 'Re: Order', headers: { 'in-reply-to': '<1@example.org>' } },
    ]);
  await mailbox.deliver({ raw: smtp.sent[0].raw });
  expect(await bystander.poll()).toEqual(['Order']);
});

test('steps share an SMTP session, until a refusal ends it', async () => {
  await using smtp = await startSmtp();
  const config = { connection: (await smtp.connect(api)).name, from: 'sales@example.com', to: '{{ to }}' };
  for (const name of ['anna', 'ben', 'refused', 'carl'])
    await api.runOn('express', single('smtp.send', config), { to: `${name}@example.org` });
  const sessions = smtp.sent.map(({ sessionId }) => sessionId);
  expect(sessions.map((id) => sessions.indexOf(id))).toEqual([0, 0, 2]);
});
