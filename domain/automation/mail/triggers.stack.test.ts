import { eq } from 'drizzle-orm';
import { describe, expect, test } from 'vitest';
import { seenMails } from '@/db/schema/mail';
import { runs } from '@/db/schema/runs';
import { system } from '@/db/system';
import { LIMITS } from '@/model/limits';
import { graph } from '@/testing/graph';
import { Answer } from '@/testing/mail/fake-api';
import { startGmail } from '@/testing/mail/gmail';
import { connectAccount } from '@/testing/mail/oauth';
import { startOutlook } from '@/testing/mail/outlook';
import { watch } from '@/testing/mail/watching';
import { signIn } from '@/testing/people';
import { startStack } from '@/testing/stack';
import { MailPoller } from '../workers/mail-poller';

const stack = await startStack({ worker: false });
const api = await stack.newOrganization();
const person = await signIn(stack.url, { email: api.email });
const { db } = stack.platform;

const HOUR_MS = 3_600_000;
const isDownload = ({ line, query }) => line.endsWith('$value') || query.get('format') === 'raw';

describe.each([
  ['gmail', startGmail],
  ['outlook', startOutlook],
])('%s', (provider, start) => {
  const watching = async (fake, config = {}) =>
    watch(stack, api, `trigger.${provider}`, { connection: (await fake.connect(person)).name, ...config });

  test('a mail becomes the input and the files of a run, and old mail starts none', async () => {
    await using fake = await start();
    const old = await fake.deliver({ subject: 'Old', receivedAt: Date.now() - HOUR_MS });
    const trigger = await watching(fake, { attachmentMaxSize: 100 });
    expect(await trigger.card()).toMatchObject({ lastPollAt: null, lastEventAt: null });
    const { id, threadId } = await fake.deliver({
      from: 'Müller <buyer@example.org>',
      cc: 'dock@example.org',
      subject: 'Bestellung über Stahl',
      date: new Date('2026-04-12T16:00:00Z'),
      attachments: [
        { filename: 'größe.csv', content: 'a,b' },
        { filename: 'scan.pdf', content: 'x'.repeat(101) },
      ],
    });
    await trigger.poll();
    fake.touch(old);
    expect(await trigger.poll()).toEqual(['Bestellung über Stahl']);

    const [{ input, files }] = await trigger.runs();
    expect(input).toMatchObject({
      id,
      thread_id: threadId,
      sender: 'buyer@example.org',
      sender_name: 'Müller',
      recipients: ['orders@example.com'],
      cc: ['dock@example.org'],
      body: 'Ten pallets, please.',
      date: 1_776_009_600,
      receiving_account: 'orders@example.com',
      attachments: [{ id: files[0].id, name: 'größe.csv', size: 3 }],
      problems: [{ name: 'scan.pdf', message: expect.stringContaining('101 bytes') }],
    });
    const download = await fetch(`${stack.url}/api/v1/files/${files[0].id}`, { headers: api.credentials });
    expect(await download.text()).toBe('a,b');
    expect(await trigger.card()).toEqual({
      status: 'ACTIVE',
      lastPollAt: expect.any(String),
      lastEventAt: expect.any(String),
      lastError: null,
    });
  });

  test('fourteen mails in one second give fourteen runs, whatever befalls workers, cursors and runs', async () => {
    await using fake = await start({ emptyPages: true });
    const trigger = await watching(fake);
    await trigger.poll();
    const subjects = Array.from({ length: 14 }, (_, number) => `Order ${number}`);
    const receivedAt = Date.now();
    const mails = [];
    for (const subject of subjects) mails.push(await fake.deliver({ subject, receivedAt }));

    const stopping = new AbortController();
    let downloads = 0;
    fake.switches.before = (call) => isDownload(call) && ++downloads === 6 && stopping.abort();
    expect(await trigger.poll({ signal: stopping.signal })).toEqual(subjects.slice(0, 5));
    // As if the worker had died between committing each run and noting its mail.
    await system(db, (queries) => queries.delete(seenMails));
    expect(await trigger.poll({ workers: 3 })).toEqual(subjects);
    expect(downloads).toBe(6 + 14);

    await system(db, (queries) => queries.delete(runs).where(eq(runs.processId, trigger.id)));
    fake.touch(mails[0]);
    expect(await trigger.poll()).toEqual([]);
    await fake.deliver({ subject: 'During the gap' });
    fake.expireCursors();
    await trigger.republish({ convertToPlainText: true });
    expect(await trigger.poll()).toEqual(['During the gap']);
  });

  test('filters choose the mail, and what could loop starts nothing and is not downloaded', async () => {
    await using fake = await start();
    const trigger = await watching(fake, {
      senderFilter: '*@example.org, *@example.com',
      subjectFilter: 'ORDER, größe',
    });
    await trigger.poll();
    for (const mail of [
      { subject: 'Order, from a stranger', from: 'x@example.org.example.net' },
      { subject: 'Lunch' },
      { subject: 'Order, from ourselves', from: 'Orders@example.com' },
      { subject: 'Order, out of office', headers: { 'Auto-Submitted': 'auto-replied' } },
      { subject: 'Order, from a process', headers: { 'X-Millrace-Step': 'abc' } },
      { subject: 'Order, as spam', isSpam: true },
      { subject: 'An order from an ERP', headers: { 'Auto-Submitted': 'auto-generated' } },
      { subject: 'Neue Größe', from: 'Anna@EXAMPLE.org' },
    ])
      await fake.deliver(mail);
    fake.remove(await fake.deliver({ subject: 'Order, deleted at once' }));
    fake.touch(await fake.deliver({ subject: 'Order, rescued from spam', isSpam: true }));
    expect(await trigger.poll()).toEqual(['An order from an ERP', 'Neue Größe', 'Order, rescued from spam']);
    expect(fake.calls.filter(isDownload)).toHaveLength(3);
  });

  test('a mail that cannot be fetched is named on the card, holds up no other, and is not lost', async () => {
    await using fake = await start();
    const trigger = await watching(fake);
    await trigger.poll();
    const { id } = await fake.deliver({ subject: 'Stuck' });
    await fake.deliver({ subject: 'Next' });
    fake.switches.before = (call) => {
      if (isDownload(call) && call.line.includes(encodeURIComponent(id))) throw new Answer(500);
    };
    expect(await trigger.poll()).toEqual(['Next']);
    expect(await trigger.card()).toMatchObject({
      status: 'FAILING',
      lastError: { message: expect.stringMatching(/"Stuck".*500/) },
    });
    fake.switches.before = ({ line }) =>
      line.includes(encodeURIComponent(id)) && Promise.reject(new Answer(400));
    expect(await trigger.poll()).toEqual(['Next']);
    fake.switches.before = undefined;
    expect(await trigger.poll()).toEqual(['Next', 'Stuck']);
    expect((await trigger.card()).status).toBe('ACTIVE');
  });

  test('the earlier mails of a thread come along', async () => {
    await using fake = await start();
    await fake.deliver({
      subject: 'Quote',
      text: 'How much?',
      messageId: '<1@example.org>',
      receivedAt: Date.now() - HOUR_MS,
    });
    const trigger = await watching(fake, { includeThread: true });
    await fake.deliver({ subject: 'Re: Quote', inReplyTo: '<1@example.org>' });
    await trigger.poll();
    expect((await trigger.runs())[0].input.thread).toEqual([
      {
        subject: 'Quote',
        sender: 'buyer@example.org',
        recipients: ['orders@example.com'],
        body: 'How much?',
        date: expect.any(Number),
      },
    ]);
  });

  test('a dead grant shows on the card, and reconnecting brings the mail that came meanwhile', async () => {
    await using fake = await start();
    const { id, name } = await fake.connect(person);
    const trigger = await watch(stack, api, `trigger.${provider}`, { connection: name });
    await trigger.poll();
    fake.oauth.revoke();
    await fake.deliver({ subject: 'Meanwhile' });
    await trigger.poll();
    expect((await trigger.card()).lastError.message).toMatch('reconnect it');
    await connectAccount(person, id);
    expect((await trigger.state()).pollAt.getTime()).toBeLessThanOrEqual(Date.now());
    expect(await trigger.poll()).toEqual(['Meanwhile']);
  });
});

test('the pause doubles while nothing comes, starts again with a mail, and obeys Retry-After', async () => {
  await using gmail = await startGmail();
  const { name } = await gmail.connectServiceAccount(api);
  const trigger = await watch(stack, api, 'trigger.gmail', { connection: name, pollingInterval: 100 });
  async function pause() {
    await trigger.poll();
    const { pollAt, polledAt } = await trigger.state();
    return Math.round((pollAt - polledAt) / 50_000) * 50;
  }
  expect([await pause(), await pause(), await pause()]).toEqual([100, 200, 300]);
  await gmail.deliver();
  expect(await pause()).toBe(100);
  gmail.switches.before = () => {
    throw new Answer(429, undefined, { 'retry-after': '900' });
  };
  expect(await pause()).toBe(900);
  expect((await trigger.card()).lastError.message).toBe('Gmail is limiting our requests (429).');

  await trigger.republish({ pollingInterval: 30 });
  gmail.switches.before = undefined;
  await trigger.poll();
  await trigger.change({ pollAt: new Date(Date.now() - HOUR_MS) });
  expect((await trigger.card()).status).toBe('OVERDUE');
});

test('a mail that is too large or cannot be taken apart still starts its run, and says so', async () => {
  await using gmail = await startGmail();
  const trigger = await watch(stack, api, 'trigger.gmail', {
    connection: (await gmail.connect(person)).name,
  });
  (await gmail.deliver({ subject: 'Huge' })).size = LIMITS.mailBytes + 1;
  const nested = Array.from(
    { length: 300 },
    (_, depth) => `Content-Type: multipart/mixed; boundary=b${depth}x\r\n\r\n--b${depth}x\r\n`,
  );
  await gmail.deliver({ raw: `From: buyer@example.org\r\nSubject: Deep\r\n${nested.join('')}` });
  expect(await trigger.poll()).toEqual(['Huge', 'Deep']);
  const [huge, deep] = await trigger.runs();
  expect(huge.input.problems[0].message).toMatch('"Huge" is larger than 50 MB');
  expect(deep.input.problems[0].message).toMatch('"Deep" cannot be taken apart');
  expect(deep.files).toMatchObject([{ name: 'mail.eml' }]);
});

test('a trigger that is turned to another mailbox takes none of what that holds already', async () => {
  await using gmail = await startGmail();
  await using outlook = await startOutlook({ address: 'dock@example.com', isShared: true });
  await using other = await startOutlook();
  const trigger = await watch(stack, api, 'trigger.outlook', {
    connection: (await other.connect(person)).name,
  });
  await trigger.change({ since: new Date(Date.now() - 2 * HOUR_MS) });
  await trigger.poll();
  await outlook.deliver({ subject: 'Before', receivedAt: Date.now() - HOUR_MS });
  await trigger.republish({ connection: (await outlook.connect(person)).name });
  await outlook.deliver({ subject: 'After' });
  expect(await trigger.poll()).toEqual(['After']);

  await trigger.republish({ connection: (await gmail.connect(person)).name });
  await trigger.poll();
  expect((await trigger.card()).lastError.message).toMatch('is of the type gmail.oauth');
});

test('a mailbox that does not answer delays no other', async () => {
  await using slow = await startGmail();
  await using quick = await startGmail();
  await watch(stack, api, 'trigger.gmail', { connection: (await slow.connect(person)).name });
  const trigger = await watch(stack, api, 'trigger.gmail', {
    connection: (await quick.connect(person)).name,
    pollingInterval: 1,
  });
  slow.switches.before = () => new Promise(() => {});
  await quick.deliver();
  const stopping = new AbortController();
  const poller = new MailPoller(stack.platform, stopping.signal);
  await poller.beginDue();
  await expect.poll(trigger.runs).toHaveLength(1);
  stopping.abort();
  await poller.ended();
});

test("a worker takes an order, and replies once in its thread with the order's file", async () => {
  await using gmail = await startGmail();
  const { name: connection } = await gmail.connect(person);
  const nodes = {
    mail: ['trigger.gmail', { connection, pollingInterval: 1 }],
    reply: [
      'gmail.send',
      {
        connection,
        replyMode: 'reply',
        cc: 'orders@example.com',
        body: 'Got "{{ body }}"',
        files: ['*.csv'],
      },
    ],
  };
  const { id: processId } = await api.push(graph(nodes, ['mail > reply']));
  const { threadId } = await gmail.deliver({ attachments: [{ filename: 'lines.csv', content: 'a,b' }] });
  const stop = stack.startWorker();
  await expect.poll(() => api.countRuns({ processId, status: 'SUCCEEDED' })).toBe(1);
  // Its own reply is in the inbox too.
  await expect
    .poll(() => system(db, (queries) => queries.$count(seenMails, eq(seenMails.processId, processId))))
    .toBe(2);
  await stop();
  expect(await api.countRuns({ processId })).toBe(1);
  expect(gmail.sent).toMatchObject([
    { threadId, text: 'Got "Ten pallets, please."', attachments: [{ name: 'lines.csv' }] },
  ]);
});
