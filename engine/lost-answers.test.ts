import { expect, test } from 'vitest';
import { givenConnection } from '@/testing/given-connection';
import { gives, graph, single } from '@/testing/graph';
import { sendJson, startTarget } from '@/testing/http-target';
import { startLossyRelay } from '@/testing/lossy-relay';
import { startSmtp } from '@/testing/mail/smtp';
import { runFile } from '@/testing/memory';

const RETRYING = { retry: { maxAttempts: 2 }, retryOnTimeout: true };
const MAIL = { connection: 'It', from: 'dock@example.com', to: 'a@example.com', subject: 'Hi', body: 'Yes' };
const END_OF_MAIL = /(^|\n)\.\r\n$/;
const UNKNOWN = 'OUTCOME_UNKNOWN';

test.for([
  ['answer', END_OF_MAIL, {}, UNKNOWN, 1],
  ['silence', END_OF_MAIL, { timeoutSeconds: 3 }, UNKNOWN, 1],
  ['answer', END_OF_MAIL, { onInterruption: 'repeat' }, undefined, 2],
  ['answer', /^RCPT/, {}, undefined, 1],
  ['silence', /^DATA/, { timeoutSeconds: 3 }, undefined, 1],
])('SMTP that meets a lost %s at %s, with %j, ends as %s after %i mails', async (row) => {
  const [loses, at, settings, code, mails] = row;
  await using smtp = await startSmtp();
  const port = await startLossyRelay(smtp.fields.port, at, loses);
  const services = givenConnection('smtp', { ...smtp.fields, port });
  const { error } = await runFile(single('smtp.send', MAIL, { ...RETRYING, ...settings }), {}, { services });
  expect([error?.code, smtp.sent.length]).toEqual([code, mails]);
});

test.for([
  ['hangs up', UNKNOWN, 1],
  [504, UNKNOWN, 1],
  [503, undefined, 2],
  [429, undefined, 2],
])('SendGrid that first %s ends as %s after %i calls', async ([first, code, count]) => {
  await using target = await startTarget((_call, response, calls) => {
    if (calls.length > 1) sendJson(response, {}, 202);
    else if (first === 'hangs up') response.destroy();
    else sendJson(response, {}, first);
  });
  const services = givenConnection('sendgrid', { apiKey: 'SG.a-long-key', baseUrl: target.url });
  const { error } = await runFile(single('sendgrid.send', MAIL, RETRYING), {}, { services });
  expect([error?.code, target.calls.length]).toEqual([code, count]);
});

test.for([
  ['its onError', { onError: 'continue' }, ['start > mail > after']],
  ['a catch', {}, ['start > guard:try > mail', 'guard:catch > after']],
])('a lost answer that %s handles keeps its own error, and is not retried', async ([, settings, edges]) => {
  await using smtp = await startSmtp();
  const port = await startLossyRelay(smtp.fields.port, END_OF_MAIL, 'answer');
  const mail = ['smtp.send', MAIL, { ...RETRYING, ...settings }];
  const file = graph({ ...(edges.length > 1 && { guard: ['try'] }), mail, after: gives({}) }, edges);
  const { status, steps } = await runFile(
    file,
    {},
    { services: givenConnection('smtp', { ...smtp.fields, port }) },
  );
  expect([status, steps.after.status, smtp.sent.length]).toEqual(['succeeded', 'succeeded', 1]);
  expect(steps.mail.error).toMatchObject({
    code: 'NETWORK',
    message: expect.stringContaining('may have had'),
  });
});

test('an http step that is set to stop is retried only while its request has not gone out', async () => {
  const settings = { ...RETRYING, onInterruption: 'stop' };
  const target = await startTarget((_call, response) => response.destroy());
  const call = () => runFile(single('http', { method: 'POST', url: target.url }, settings));
  expect((await call()).error).toMatchObject({
    code: UNKNOWN,
    message: expect.stringMatching(/^Could not call .* It is not known whether the step had its effect/),
  });
  expect(target.calls).toHaveLength(1);

  await target[Symbol.asyncDispose]();
  const { error, steps } = await call();
  expect([error.code, steps.it.attempts]).toEqual(['NETWORK', 2]);
});
