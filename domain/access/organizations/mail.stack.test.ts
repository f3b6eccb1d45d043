import { expect, test } from 'vitest';
import { passwordResets } from '@/db/schema/sign-in';
import { system } from '@/db/system';
import { readMailer } from '@/runtime/settings/web';
import { apiClient } from '@/testing/api-client';
import { startMailServer } from '@/testing/mail-server';
import { ACCEPT_INVITATION, INVITE, newAddress, PASSWORD, signIn, tokenOf, VIEWER } from '@/testing/people';
import { startStack } from '@/testing/stack';

const mail = await startMailServer();
const stack = await startStack({
  worker: false,
  web: { mailer: readMailer(mail.env), publicUrl: 'https://millrace.example.com' },
});
const visitor = apiClient(stack.url);

const ASK = 'mutation ($email: String!) { requestPasswordReset(email: $email) }';
const RESET =
  'mutation ($token: String!, $to: String! = "a new password") { resetPassword(token: $token, newPassword: $to) }';

async function askForLink(email) {
  await visitor.graphql(ASK, { email });
  await expect.poll(() => mail.to(email)).toHaveLength(1);
  return mail.to(email)[0];
}

test('an invitation goes to its mailbox and not to the admin, unless the mail fails', async () => {
  const [org, email] = [await stack.newOrganization(), newAddress()];
  expect((await org.graphql(INVITE, { input: { email } })).inviteMember).toMatchObject({
    url: null,
    mailFailed: false,
  });
  expect(mail.to(email)).toEqual([expect.stringContaining('https://millrace.example.com/join?token=')]);
  await visitor.graphql(ACCEPT_INVITATION, { token: tokenOf(mail.to(email)[0]), password: PASSWORD });

  const { inviteMember } = await org.graphql(INVITE, { input: { email: 'refused@example.com' } });
  expect(inviteMember).toMatchObject({ url: expect.stringContaining('/join?token='), mailFailed: true });
});

test('a mailed link sets a password once, and ends every session', async () => {
  const { email } = await stack.newOrganization();
  const before = await signIn(stack.url, { email });
  const text = await askForLink(email);
  expect(text).toContain('https://millrace.example.com/reset?token=');

  const token = tokenOf(text);
  await expect(visitor.graphql(RESET, { token, to: 'short' })).rejects.toMatchObject({
    field: 'newPassword',
  });
  await visitor.graphql(RESET, { token });
  expect(await visitor.refusal(RESET, { token })).toBe('NOT_FOUND');
  expect(await before.refusal(VIEWER)).toBe('UNAUTHENTICATED');
  await signIn(stack.url, { email, password: 'a new password' });
});

test('a link expires', async () => {
  const token = tokenOf(await askForLink((await stack.newOrganization()).email));
  await system(stack.platform.db, (queries) => queries.update(passwordResets).set({ expiresAt: new Date() }));
  expect(await visitor.refusal(RESET, { token })).toBe('NOT_FOUND');
});

test('asking answers the same for an unknown address, and three times an hour', async () => {
  const [{ email: known }, unknown] = [await stack.newOrganization(), newAddress()];
  for (const email of [unknown, known]) {
    const codes = [];
    for (let count = 0; count < 4; count++) codes.push(await visitor.refusal(ASK, { email }));
    expect(codes).toEqual([undefined, undefined, undefined, 'RATE_LIMITED']);
  }
  await expect.poll(() => mail.to(known)).toHaveLength(3);
  expect(mail.to(unknown)).toEqual([]);
});
