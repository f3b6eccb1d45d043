import { eq } from 'drizzle-orm';
import { expect, test } from 'vitest';
import { connections } from '@/db/schema/connections';
import { system } from '@/db/system';
import { single } from '@/testing/graph';
import { despiteLockedTable } from '@/testing/locked-table';
import { Answer } from '@/testing/mail/fake-api';
import { startGmail } from '@/testing/mail/gmail';
import { APP, addConnection, BEGIN, connectAccount, FINISH, visitConsent } from '@/testing/mail/oauth';
import { startOutlook } from '@/testing/mail/outlook';
import { startSendgrid } from '@/testing/mail/sendgrid';
import { signIn } from '@/testing/people';
import { startStack } from '@/testing/stack';
import { openForRunner } from './opening';

const stack = await startStack({ worker: false });
const api = await stack.newOrganization();
const person = await signIn(stack.url, { email: api.email });

const UPDATE =
  'mutation ($id: ID!, $fields: JSON) { updateConnection(id: $id, input: { fields: $fields }) { account { state } } }';
const tested = async (id) =>
  (await api.graphql('mutation ($id: ID) { testConnection(id: $id) { ok message } }', { id })).testConnection;
const read = async (id) =>
  (
    await api.graphql('query ($id: ID!) { connection(id: $id) { fields account { state name fault } } }', {
      id,
    })
  ).connection;
const open = (name) =>
  openForRunner(stack.platform, api.organizationId, name, ['gmail.oauth', 'outlook.oauth']);
const change = (id, columns) =>
  system(stack.platform.db, (queries) =>
    queries.update(connections).set(columns).where(eq(connections.id, id)),
  );
const rowOf = async (id) =>
  (
    await system(stack.platform.db, (queries) =>
      queries.select().from(connections).where(eq(connections.id, id)),
    )
  )[0];

test('an account is connected, tested and audited, and its tokens are stored sealed', async () => {
  await using gmail = await startGmail();
  const { id, name } = await addConnection(api, 'gmail.oauth', gmail.fields);
  expect((await read(id)).account.state).toBe('NOT_CONNECTED');
  await expect((await open(name)).accessToken()).rejects.toThrow('has no account yet');
  expect(await api.refusal(BEGIN, { id })).toBe('FORBIDDEN');

  expect(await connectAccount(person, id)).toMatchObject({
    account: { state: 'CONNECTED', name: 'orders@example.com' },
    lastTest: { ok: true },
  });
  const stored = JSON.stringify(await rowOf(id));
  expect(gmail.oauth.issued).toHaveLength(2);
  expect(gmail.oauth.issued.filter((token) => stored.includes(token))).toEqual([]);
  expect(
    (await api.graphql('{ auditEvents { nodes { action subject } } }')).auditEvents.nodes,
  ).toContainEqual({
    action: 'connection.connected',
    subject: name,
  });
});

test('an answer counts once, in time, and only in the session that asked for it', async () => {
  await using gmail = await startGmail();
  const { id } = await addConnection(api, 'gmail.oauth', gmail.fields);
  const finish = async (who, answer) => (await who.send(FINISH, answer)).errors?.[0].message ?? 'connected';
  const answer = await visitConsent(person, id);
  expect(await finish(await signIn(stack.url, { email: api.email }), answer)).toMatch('another browser');
  expect(await finish(person, { ...answer, state: `${id}.made-up` })).toMatch('has ended');
  expect(await finish(person, answer)).toBe('connected');
  expect(await finish(person, answer)).toMatch('has ended');

  const late = await visitConsent(person, id);
  await change(id, { consent: { ...(await rowOf(id)).consent, expiresAt: Date.now() - 1 } });
  expect(await finish(person, late)).toMatch('has ended');
  // The code of another visit does not fit this visit's verifier.
  expect(await finish(person, { ...(await visitConsent(person, id)), code: late.code })).toMatch(
    'invalid_grant',
  );
  const { state } = await visitConsent(person, id);
  expect(await finish(person, { state, error: 'access_denied' })).toBe('Access was not given: access_denied');
  expect((await tested(id)).ok).toBe(true);
});

test.each([true, false])(
  'many callers share one refresh, and the next works too (rotation: %s)',
  async (rotateTokens) => {
    await using outlook = await startOutlook({ rotateTokens });
    const { id, name } = await outlook.connect(person);
    const callers = await Promise.all(Array.from({ length: 6 }, () => open(name)));
    const stale = await callers[0].accessToken();
    expect(new Set(await Promise.all(callers.map(({ accessToken }) => accessToken(stale)))).size).toBe(1);
    expect(outlook.oauth.refreshes).toBe(1);

    // The turn of a worker that died has run out.
    await change(id, { refreshingUntil: new Date(Date.now() - 60_000) });
    outlook.oauth.expireAccessTokens();
    expect((await tested(id)).ok).toBe(true);
    expect(outlook.oauth.refreshes).toBe(2);
  },
);

test('a token near its end is refreshed before it is used', async () => {
  await using gmail = await startGmail({ tokenSeconds: 0.001 });
  const { name } = await gmail.connect(person);
  expect(await (await open(name)).accessToken()).toBe(gmail.oauth.issued[2]);
});

test("a refresh that waits for our own database takes none of a step's time", async () => {
  await using gmail = await startGmail({ tokenSeconds: 0.001 });
  const { name: connection } = await gmail.connect(person);
  const file = single(
    'gmail.send',
    { connection, to: 'a@example.com', subject: 'Hi', body: 'Yes' },
    { timeoutSeconds: 4 },
  );
  const run = await despiteLockedTable(stack.env.DATABASE_URL, 'connections', 5, () =>
    api.runOn('express', file),
  );
  expect(run.error).toBeNull();
});

test('a failed refresh keeps the grant, and a dead one asks for reconnecting and is not tried again', async () => {
  await using outlook = await startOutlook();
  const { id } = await outlook.connect(person);
  const { grant } = await rowOf(id);
  outlook.oauth.expireAccessTokens();
  for (const answer of [new Answer(503), new Answer(200, {}), new Answer(401, { error: 'invalid_client' })]) {
    outlook.switches.before = ({ line }) => line.endsWith('/token') && Promise.reject(answer);
    expect((await tested(id)).message).toMatch('gave no token');
    expect(await rowOf(id)).toMatchObject({ grant, grantFault: null, refreshingUntil: null });
  }
  outlook.switches.before = undefined;
  outlook.oauth.revoke();
  await tested(id);
  expect((await tested(id)).message).toMatch('reconnect it');
  expect(outlook.oauth.refreshes).toBe(1);
  expect((await read(id)).account).toMatchObject({
    state: 'NEEDS_RECONNECT',
    fault: expect.stringContaining('revoked'),
  });
  expect((await connectAccount(person, id)).account.state).toBe('CONNECTED');
});

test('another base address gets neither the stored secret nor the tokens', async () => {
  await using gmail = await startGmail();
  await using other = await startGmail();
  const { id, name } = await gmail.connect(person);
  const openedBefore = await open(name);
  const begunBefore = await visitConsent(person, id);
  await expect(api.graphql(UPDATE, { id, fields: { signInUrl: other.url } })).rejects.toThrow(
    'must be entered again',
  );
  const moved = { baseUrl: other.url, signInUrl: other.url, clientSecret: APP.clientSecret };
  await api.graphql('mutation ($id: ID, $fields: JSON) { testConnection(id: $id, fields: $fields) { ok } }', {
    id,
    fields: moved,
  });
  expect((await api.graphql(UPDATE, { id, fields: moved })).updateConnection.account.state).toBe(
    'NOT_CONNECTED',
  );
  await expect(person.graphql(FINISH, begunBefore)).rejects.toThrow('has ended');
  expect(other.calls).toEqual([]);

  await connectAccount(person, id);
  await expect(openedBefore.accessToken(await openedBefore.accessToken())).rejects.toThrow(
    'has just been changed',
  );
  const kept = await api.graphql(UPDATE, { id, fields: { clientSecret: 'a secret that has been replaced' } });
  expect(kept.updateConnection.account.state).toBe('CONNECTED');
});

test('a token that is obtained during a step is removed from what the step records', async () => {
  await using gmail = await startGmail();
  const { name } = await gmail.connect(person);
  gmail.oauth.expireAccessTokens();
  gmail.switches.before = ({ line, headers }) =>
    line.endsWith('/send') &&
    Promise.reject(new Answer(400, { error: { message: `Bad ${headers.authorization}` } }));
  const run = await api.runOn('express', single('gmail.send', { connection: name, to: 'buyer@example.org' }));
  expect([gmail.oauth.refreshes, run.error.message]).toEqual([1, 'Gmail answered 400: Bad Bearer [secret]']);
});

test('a service account is read from its key file, and reaches its allowed mailboxes alone', async () => {
  await using gmail = await startGmail();
  await expect(gmail.connectServiceAccount(api, undefined, ['x@example.net'])).rejects.toThrow(
    'domain-wide delegation',
  );
  await expect(addConnection(api, 'gmail.serviceAccount', { privateKey: '{}' })).rejects.toThrow(
    'JSON key file',
  );
  const { id, name } = await gmail.connectServiceAccount(api, undefined, [
    'orders@example.com',
    'Dock@example.com',
  ]);
  expect((await read(id)).fields).toMatchObject({
    projectId: 'depot',
    serviceAccountEmail: 'mailer@depot.iam.example.com',
  });
  const sendAs = async (impersonationEmail) =>
    (
      await api.runOn(
        'express',
        single('gmail.send', { connection: name, impersonationEmail, to: 'buyer@example.org' }),
      )
    ).error?.message;
  expect(await sendAs('DOCK@example.com')).toBeUndefined();
  expect(await sendAs('director@example.com')).toMatch('not among');
  expect(await sendAs(undefined)).toMatch('name one');
  expect(gmail.sent).toMatchObject([{ from: 'dock@example.com' }]);
  await expect(
    api.graphql(UPDATE, { id, fields: { allowedMailboxes: ['director@example.com'] } }),
  ).rejects.toThrow('entered again');
  await api.graphql(UPDATE, { id, fields: { allowedMailboxes: ['dock@example.com'] } });
});

test('a SendGrid key that may not send is not saved', async () => {
  await using sendgrid = await startSendgrid({ scopes: ['stats.read'] });
  await expect(sendgrid.connect(api)).rejects.toThrow('lacks the Mail Send permission');
  sendgrid.switches.scopes = undefined;
  expect((await tested((await sendgrid.connect(api)).id)).ok).toBe(true);
});
