import { describe, expect, test } from 'vitest';
import { MemoryJournal } from '@/engine/steps/memory-journal';
import { selfSigned } from '@/testing/certificate';
import { givenConnection } from '@/testing/given-connection';
import { gives, graph, single } from '@/testing/graph';
import { Answer } from '@/testing/mail/fake-api';
import { startGmail } from '@/testing/mail/gmail';
import { compose } from '@/testing/mail/mails';
import { startOutlook } from '@/testing/mail/outlook';
import { startSendgrid } from '@/testing/mail/sendgrid';
import { startSmtp } from '@/testing/mail/smtp';
import { runFile } from '@/testing/memory';
import { oneNode } from '@/testing/one-node';
import { scratchFolder } from '@/testing/server-process';

const PROVIDERS = {
  gmail: { start: startGmail, connection: 'gmail.oauth' },
  outlook: { start: startOutlook, connection: 'outlook.oauth' },
  smtp: { start: startSmtp, connection: 'smtp', usual: { from: 'Orders <orders@example.com>' } },
  sendgrid: { start: startSendgrid, connection: 'sendgrid', usual: { from: 'orders@example.com' } },
};
const TO = { to: 'buyer@example.org', subject: 'Order' };
const RETRY = { retry: { maxAttempts: 2 } };

async function provider(name, switches = {}) {
  const { start, connection, usual } = PROVIDERS[name];
  const fake = await start(switches);
  const token = fake.oauth?.grant({}).access_token;
  const servicesWith = (fields) => {
    const { open } = givenConnection(connection, { ...fake.fields, ...fields }).connections;
    return {
      connections: { open: async (named) => ({ ...(await open(named)), accessToken: async () => token }) },
    };
  };
  const node = (config) => [`${name}.send`, { connection: 'Mail', ...usual, ...config }];
  return {
    ...fake,
    node,
    services: servicesWith({}),
    send: (config, input = {}, { settings = undefined, fields = {}, ...options } = {}) =>
      runFile(single(...node(config), settings), input, { ...options, services: servicesWith(fields) }),
    /** What a trigger would put out for this mail. */
    async received(mail) {
      const raw = await compose(mail);
      const { output } = await runFile(
        single('email.parse'),
        {},
        { files: [{ name: 'in.eml', content: raw }] },
      );
      const stored = await fake.deliver?.({ raw });
      return { ...output, ...(stored && { id: stored.id, thread_id: stored.threadId }) };
    },
  };
}

describe.each(Object.keys(PROVIDERS))('%s', (name) => {
  test('sends to each recipient once, with importance and attachments', async () => {
    await using mail = await provider(name);
    const bytes = Buffer.from([0, 255, 13, 10, 46, 10]);
    const { output } = await mail.send(
      {
        to: '"Müller, Anna" <anna@example.org>; buyer@example.org,',
        cc: '{{ watchers }}',
        bcc: 'archive@example.com, dock@example.org',
        subject: 'Größe {{ size }}',
        body: 'O\'Brien"; --\n.\nGrüße',
        markImportant: true,
        files: ['*'],
      },
      { watchers: ['Buyer@example.org', 'dock@example.org'], size: 42 },
      { files: [{ name: 'größe "neu".bin', content: bytes }] },
    );
    const recipients = {
      to: ['anna@example.org', 'buyer@example.org'],
      cc: ['dock@example.org'],
      bcc: ['archive@example.com'],
    };
    expect(mail.sent).toMatchObject([
      {
        ...recipients,
        from: 'orders@example.com',
        subject: 'Größe 42',
        text: 'O\'Brien"; --\n.\nGrüße',
        headers: { importance: 'high' },
        attachments: [{ name: 'größe "neu".bin', bytes }],
      },
    ]);
    const [{ id, headers }] = mail.sent;
    expect(output).toMatchObject({
      message_id: id ?? headers['message-id'],
      provider: name,
      success: true,
      recipients: Object.values(recipients).flat(),
      subject: 'Größe 42',
    });
  });

  test.each([
    ['reply', ['desk@example.org'], []],
    ['reply_all', ['desk@example.org', 'sales@example.org'], ['dock@example.org']],
  ])('a %s goes to the right people, in the thread', async (replyMode, to, cc) => {
    await using mail = await provider(name);
    const original = await mail.received({
      messageId: '<1@example.org>',
      replyTo: 'desk@example.org',
      to: 'ORDERS@example.com, sales@example.org',
      cc: 'dock@example.org',
    });
    const { output } = await mail.send({ replyMode, body: 'Thanks.' }, original);
    const headers = { 'in-reply-to': '<1@example.org>', references: '<1@example.org>' };
    expect(mail.sent).toMatchObject([{ to, cc, subject: 'Re: Order', headers }]);
    expect(output.thread_id).toBe(original.thread_id);
  });

  test('does not answer an auto-reply, or a run that no mail started', async () => {
    await using mail = await provider(name);
    const note = await mail.received({ headers: { 'Auto-Submitted': 'auto-replied' } });
    expect((await mail.send({ replyMode: 'reply' }, note)).error.code).toBe('MAIL_LOOP');
    expect((await mail.send({ replyMode: 'reply' }, { id: 7 })).error.code).toBe('MAIL_NOT_FOUND');
    expect(mail.sent).toEqual([]);
  });

  test("users' text never becomes a header, or markup", async () => {
    await using mail = await provider(name);
    const text = 'a@example.org\r\nBcc: spy@example.net';
    expect((await mail.send({ to: '{{ text }}' }, { text })).error.message).toMatch(
      /^Field "to": .* is not a mail address/,
    );
    const original = await mail.received({ subject: '=?utf-8?Q?Hi=0D=0ABcc:_spy@example.net?=' });
    await mail.send({ ...TO, subject: '{{ text }}', htmlBody: '<p>{{ tag }}</p>' }, { text, tag: '<b>' });
    // Under another id, or it would be the same step again.
    const reply = graph({ reply: mail.node({ replyMode: 'reply' }) }, ['start > reply']);
    await runFile(reply, original, { services: mail.services });
    expect(mail.sent).toMatchObject([
      { subject: 'a@example.org Bcc: spy@example.net', bcc: [], html: '<p>&lt;b&gt;</p>' },
      { subject: expect.stringMatching(/^Re: [^\r\n]*$/), bcc: [] },
    ]);
  });
});

describe.each(['gmail', 'outlook'])('%s', (name) => {
  const losesAnswerTo = (ending) => {
    let isLost = false;
    return ({ line }) => {
      if (isLost || !line.endsWith(ending)) return false;
      isLost = true;
      return true;
    };
  };

  test('a retry finds the mail whose answer was lost, and so does a run that starts afresh', async () => {
    await using mail = await provider(name, { after: losesAnswerTo('/send') });
    const first = await mail.send(TO, {}, { settings: RETRY });
    const again = await mail.send(TO);
    expect(mail.sent).toHaveLength(1);
    expect([first.steps.it.attempts, first.output.message_id, again.output.message_id]).toEqual([
      2,
      mail.sent[0].id,
      mail.sent[0].id,
    ]);
  });

  test('a large attachment arrives whole and once, though the first attempt broke off', async () => {
    await using mail = await provider(name, { after: losesAnswerTo('/attachments') });
    const large = Buffer.alloc(3.5 * 1024 * 1024, 'pallet');
    const files = [
      { name: 'small.txt', content: 'small' },
      { name: 'large.bin', content: large },
    ];
    await mail.send({ ...TO, files: ['*'] }, {}, { files, settings: RETRY });
    const [{ attachments }] = mail.sent;
    expect(attachments.map((each) => each.name)).toEqual(['small.txt', 'large.bin']);
    expect(attachments[1].bytes.equals(large)).toBe(true);
    expect(mail.drafts?.() ?? []).toEqual([]);
  });

  test("a thread's id answers its latest mail from outside", async () => {
    await using mail = await provider(name);
    const { thread_id } = await mail.received({ messageId: '<1@example.org>' });
    await mail.received({ from: 'boss@example.org', inReplyTo: '<1@example.org>' });
    await mail.received({ from: 'orders@example.com', inReplyTo: '<1@example.org>' });
    await mail.send({ replyMode: 'reply', threadId: '{{ thread }}' }, { thread: thread_id });
    expect(mail.sent).toMatchObject([{ to: ['boss@example.org'], threadId: thread_id }]);
    for (const id of ['..', "it's", ''])
      for (const field of ['emailId', 'threadId'])
        expect((await mail.send({ replyMode: 'reply', [field]: '{{ id }}' }, { id })).error.code).toBe(
          'MAIL_NOT_FOUND',
        );
  });

  test('brief throttling is waited out', async () => {
    await using mail = await provider(name, { throttle: name === 'gmail' ? 2 : 1 });
    expect((await mail.send(TO)).error).toBeNull();
  });
});

test('after a crash, a mail is found even if Gmail has replaced its Message-ID', async () => {
  await using gmail = await provider('gmail', { replacesMessageIds: true });
  const { steps } = await gmail.send(TO);
  const journal = new MemoryJournal();
  await journal.write({ ...steps.it, status: 'running', output: null, ports: [], finishedAt: null });
  const again = await gmail.send(TO, {}, { journal });
  expect(again.steps.it).toMatchObject({
    interruptions: 1,
    logs: [{ level: 'warn' }, { message: expect.stringContaining('not sent again') }],
  });
  expect(gmail.sent).toHaveLength(1);
});

test('Outlook gets at most four calls at once for one mailbox', async () => {
  let [now, most] = [0, 0];
  const four = Promise.withResolvers();
  await using outlook = await provider('outlook', {
    before() {
      most = Math.max(most, ++now);
      if (now === 4) four.resolve();
      return four.promise;
    },
    after: () => void --now,
  });
  const nodes = { each: ['loop', { items: '{{ list }}', concurrency: 9 }], it: outlook.node(TO) };
  await runFile(
    graph(nodes, ['start > each:each > it']),
    { list: Array(9).fill(0) },
    { services: outlook.services },
  );
  expect([outlook.sent.length, most]).toEqual([9, 4]);
});

test.each([
  [
    'auto_suffix',
    [
      ['a.pdf', '1'],
      ['A (3).pdf', '2'],
      ['a (2).pdf', '3'],
      ['notes', '4'],
      ['notes (2)', '5'],
    ],
  ],
  [
    'last_wins',
    [
      ['A.pdf', '2'],
      ['a (2).pdf', '3'],
      ['notes', '5'],
    ],
  ],
  ['error', 'More than one attachment is called "a.pdf".'],
])('attachments of one name: %s', async (duplicateFilenameBehavior, expected) => {
  await using mail = await provider('sendgrid');
  const files = ['a.pdf', 'A.pdf', 'a (2).pdf', 'notes', 'notes'].map((name, index) => ({
    name,
    content: `${index + 1}`,
  }));
  const { error } = await mail.send({ ...TO, files: ['*'], duplicateFilenameBehavior }, {}, { files });
  expect(error?.message ?? mail.sent[0].attachments.map(({ name, bytes }) => [name, `${bytes}`])).toEqual(
    expected,
  );
});

test("attachments past the provider's limit are refused by name", async () => {
  await using mail = await provider('sendgrid');
  const files = [{ name: 'film.mov', content: Buffer.alloc(21 * 1024 * 1024) }];
  expect((await mail.send({ ...TO, files: ['*'] }, {}, { files })).error.message).toMatch(
    /20 MB.*"film.mov"/,
  );
});

test("earlier nodes' outputs are added to the body, and their names are checked on publishing", async () => {
  await using mail = await provider('sendgrid');
  const config = { ...TO, htmlBody: '<body><p>Hello</p></body>', bodySourceNodes: ['draft', 'price'] };
  const nodes = {
    draft: gives({ text: 'Steel < gold.' }),
    price: gives({ total: 90, lines: ['a', 'b'] }),
    it: mail.node(config),
  };
  await runFile(graph(nodes, ['start > draft > price > it']), {}, { services: mail.services });
  expect(mail.sent[0].text).toBe('Hello\n\nSteel < gold.\n\ntotal: 90\nlines:\n  - a\n  - b');
  expect(mail.sent[0].html).toMatch(/Steel &#60; gold\..*<\/body>$/s);
  const { problems } = oneNode('sendgrid.send');
  expect(problems(mail.node(config)[1])[0]).toMatch('draft');
  expect(problems(mail.node({})[1])[0]).toMatch('is required for a new mail');
});

test('SendGrid: its answer is put out, and its refusal is quoted and not retried', async () => {
  await using mail = await provider('sendgrid');
  expect((await mail.send(TO)).output).toMatchObject({ statusCode: 202, success: true, body: '' });
  const refused = await mail.send({ ...TO, from: 'x@example.net' }, {}, { settings: RETRY });
  expect([refused.steps.it.attempts, refused.error.message]).toEqual([
    1,
    expect.stringContaining('verified Sender Identity'),
  ]);
  mail.switches.before = () => Promise.reject(new Answer(503));
  expect((await mail.send(TO, {}, { settings: RETRY })).steps.it.attempts).toBe(2);
});

describe('SMTP', () => {
  const tls = selfSigned(scratchFolder('mail'));

  test.each(['tls', 'starttls'])('%s is used, with a certificate that is trusted', async (security) => {
    await using mail = await provider('smtp', { security, tls });
    expect((await mail.send(TO, {}, { fields: { caCertificate: null } })).error.message).toMatch(
      'self-signed certificate',
    );
    await mail.send({ ...TO, bcc: 'archive@example.com' });
    expect(mail.sent).toMatchObject([{ secure: true }]);
    expect(mail.sent[0].raw.toString()).not.toMatch('archive');
  });

  test('a fault is named, and retried only if it may pass', async () => {
    await using mail = await provider('smtp');
    async function fault(config, fields = {}) {
      const { error, steps } = await mail.send({ ...TO, ...config }, {}, { fields, settings: RETRY });
      return `${steps.it.attempts}: ${error.message}`;
    }
    expect(await fault({}, { security: 'starttls' })).toMatch(/^1: .*does not offer STARTTLS/);
    expect(await fault({}, { security: 'tls' })).toMatch(/^1: .*does not speak TLS/);
    expect(await fault({}, { password: 'not this one' })).toMatch(/^1: .*user name or password/);
    expect(await fault({ to: 'refused@example.org' })).toMatch(/^1: .*refused@example.org: 550/);
    expect(await fault({ to: 'busy@example.org' })).toMatch(/^2: .*451/);
    const { output } = await mail.send({ ...TO, cc: 'refused@example.org' });
    expect(output).toMatchObject({ recipients: ['buyer@example.org'], rejected: ['refused@example.org'] });
  });
});
